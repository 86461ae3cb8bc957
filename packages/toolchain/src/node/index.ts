export { attempt } from './errors';
export * from './read';
export { isSameFile, writeAtomically } from './write';
