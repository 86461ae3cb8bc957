export { type AssemblyText, levelOf, readAssembly } from './assembly-text';
export type { Finding } from './explain';
export { type Verdict, verify } from './verify';
