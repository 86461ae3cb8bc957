export { History } from './history';
export { HEAP_IS_FULL } from './os-errors';
export { LONGEST_IDLE_TRIP, RepetitionFinder } from './repetition';
export { TappedMachine } from './tapped-machine';
export { targetOnComputer, targetOnVm } from './target';
export type { KeyChange } from './typist';
