import type { CompiledRules } from 'nearley';

/** Compiled from `grammar.ne` by the build. */
declare const grammar: CompiledRules;
export default grammar;
