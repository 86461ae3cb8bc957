export default {
  testMatch: ['<rootDir>/packages/*/test/**/*.test.ts'],
  // fast-png ships only ES modules.
  transformIgnorePatterns: ['node_modules/(?!fast-png|iobuffer)'],
  transform: { '\\.[jt]s$': ['@swc/jest', { jsc: { target: 'es2022' } }] },
  moduleNameMapper: {
    '^n2t$': '<rootDir>/packages/api/src/index.ts',
    '^n2t/jest$': '<rootDir>/packages/api/src/jest.ts',
    '^#test/(.*)$': '<rootDir>/packages/test-support/$1',
  },
  modulePathIgnorePatterns: ['<rootDir>/dist/'],
  setupFilesAfterEnv: ['<rootDir>/packages/test-support/setup.ts'],
  testTimeout: 120_000,
};
