export { attempt, reasonFor } from './errors';
export { linkNative } from './link-native';
export * from './paths';
export * from './read';
export { isNullDevice, writeAtomically } from './write';
