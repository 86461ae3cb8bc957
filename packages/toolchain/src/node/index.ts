export { attempt, reasonFor } from './errors';
export * from './paths';
export * from './read';
export { isNullDevice, writeAtomically } from './write';
