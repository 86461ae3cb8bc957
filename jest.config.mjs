// No test uses TLS, and reading these would double the start-up of each of the hundreds of commands that they run.
delete process.env.NODE_EXTRA_CA_CERTS;

export default {
  testMatch: ['<rootDir>/packages/*/test/**/*.test.ts'],
  // fast-png ships only ES modules.
  transformIgnorePatterns: ['node_modules/(?!fast-png|iobuffer)', '<rootDir>/dist/'],
  transform: { '\\.[jt]s$': ['@swc/jest', { jsc: { target: 'es2022' } }] },
  moduleNameMapper: {
    // The library as it is shipped. Module by module, the engines run several times slower.
    '^n2t$': '<rootDir>/dist/index.js',
    '^n2t/jest$': '<rootDir>/dist/jest.js',
    // Not through node_modules, whose links Wine shows as plain folders.
    '^@n2t/(\\w+)(/node)?$': '<rootDir>/packages/$1/src$2/index.ts',
    '^#test/(.*)$': '<rootDir>/packages/test-support/$1',
  },
  modulePathIgnorePatterns: ['<rootDir>/dist/cli/'],
  // Each use of a global goes through Jest's sandbox, and the engines' loops use these.
  sandboxInjectedGlobals: ['Math', 'Map', 'Set', 'Number', 'Object', 'Array'],
  setupFilesAfterEnv: ['<rootDir>/packages/test-support/setup.ts'],
  maxWorkers: '100%',
  testTimeout: 120_000,
};
