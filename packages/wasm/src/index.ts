export * from './code';
export { allocateMemory, encodeModule } from './module';
export { I32, Wasm, Writer } from './writer';
