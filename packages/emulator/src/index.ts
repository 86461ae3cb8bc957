export { Computer } from './computer';
export type { ComputerOptions } from './computer';
export type { JumpListener } from './journal';
export { keyFor, NAMED_KEYS } from './keyboard';
export { SCREEN_HEIGHT, SCREEN_WIDTH, screenHash, screenPixels } from './screen';
export { Register } from './state';
export type { JumpTarget, Stop, WriteWatch } from './state';
