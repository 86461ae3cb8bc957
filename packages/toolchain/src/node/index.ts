export { attempt, reasonFor } from './errors';
export * from './paths';
export * from './read';
export { isNullDevice, writeAtomically } from './write';
export { type ChipOptions, readChip } from './chips';
export { readComputer } from './computer';
