// The book's standard mapping of the VM onto RAM.

export const Pointer = { SP: 0, LCL: 1, ARG: 2, THIS: 3, THAT: 4 } as const;

/** The pointer that holds the base of each movable segment. */
export const BASE_OF = { local: 'LCL', argument: 'ARG', this: 'THIS', that: 'THAT' } as const;

export const TEMP_BASE = 5;
/** The first of the words between temp and the statics, which are the translator's own. */
export const R13 = 13;
export const STATIC_BASE = 16;
export const STACK_BASE = 256;
export const HEAP_BASE = 2048;
export const KEYBOARD = 24576;

export const MAX_STATICS = STACK_BASE - STATIC_BASE;

/** The return address, LCL, ARG, THIS and THAT. */
export const FRAME_SIZE = 5;
