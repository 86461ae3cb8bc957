/** The cycles from reset on which the engines are held against the baseline and the peer. */
export const SHORT_RUN = 20_000_000;

/** Each is warm, and in milliseconds for a cycle or a step. */
export type EngineTimes = Record<
  | 'baseline'
  | 'interpreter'
  | 'jit'
  | 'plainVm'
  | 'fastVm'
  | 'longJit'
  | 'watching'
  | 'searching'
  | 'profiled'
  | 'unprofiled',
  number
>;

/** The peer's is not a number if there is none. */
export type Times = EngineTimes & Record<'peer' | 'cold' | 'coldBaseline', number>;

interface Column {
  readonly title: string;
  readonly meaning: string;
  ratioOf(times: Times): number;
}

export const COLUMNS: readonly Column[] = [
  { title: 'JIT', meaning: "the warm JIT's speed against the baseline", ratioOf: (t) => t.baseline / t.jit },
  { title: 'peer', meaning: "the warm JIT's speed against the peer", ratioOf: (t) => t.peer / t.jit },
  {
    title: 'interp',
    meaning: "the warm interpreter's speed against the baseline",
    ratioOf: (t) => t.baseline / t.interpreter,
  },
  {
    title: 'cold',
    meaning: "the time from cold against the baseline's",
    ratioOf: (t) => t.cold / t.coldBaseline,
  },
  {
    title: 'VM',
    meaning: "the VM engine's speed against the plain VM interpreter",
    ratioOf: (t) => t.plainVm / t.fastVm,
  },
  {
    title: 'watch',
    meaning: 'the time with a watchpoint against the bare JIT',
    ratioOf: (t) => t.watching / t.longJit,
  },
  {
    title: 'search',
    meaning: 'the time to search for a last write against the bare JIT',
    ratioOf: (t) => t.searching / t.longJit,
  },
  {
    title: 'profile',
    meaning: 'the time to profile against the bare JIT',
    ratioOf: (t) => t.profiled / t.unprofiled,
  },
];
