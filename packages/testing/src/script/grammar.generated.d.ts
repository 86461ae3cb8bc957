import type { CompiledGrammar } from '@n2t/toolchain';

/** Compiled from `grammar.ne` by the build. */
declare const grammar: CompiledGrammar;
export default grammar;
