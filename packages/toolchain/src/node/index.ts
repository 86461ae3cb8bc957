export { attempt } from './errors';
export { linkNative } from './link-native';
export * from './read';
export { isSameFile, writeAtomically } from './write';
