import type { CompiledGrammar } from '@n2t/source';

/** Compiled from `grammar.ne` by the build. */
declare const grammar: CompiledGrammar;
export default grammar;
