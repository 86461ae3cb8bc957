/** Options for `run` that between them reach every engine and every level. */
export const WAYS = [
  { engine: 'vm' },
  { level: 0 },
  { level: 1 },
  { level: 1, engine: 'interpreter' },
  { level: 2 },
  { level: 's' },
];
