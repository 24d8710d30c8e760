import { defineConfig } from 'vitest/config';

const common = { testTimeout: 180_000, hookTimeout: 180_000, setupFiles: ['e2e/seed.fixture.ts'] };
const installing = { testTimeout: 900_000, hookTimeout: 900_000 };

/** These replace modules. The other unit tests share theirs, which makes them several times quicker. */
const mocking = ['electron/*.test.ts', 'worker/evaluate/simulate.test.ts'];

export default defineConfig({
  test: {
    maxWorkers: '100%',
    globalSetup: ['e2e/scratch.fixture.ts'],
    projects: [
      {
        test: {
          ...common,
          name: 'unit',
          include: ['{protocol,worker,server,cli,renderer,scripts,bench}/**/*.test.ts'],
          exclude: [...mocking, 'bench/data/**'],
          isolate: false,
          restoreMocks: true,
          unstubEnvs: true,
          unstubGlobals: true,
        },
      },
      { test: { ...common, name: 'unit-isolated', include: mocking } },
      { test: { ...common, name: 'commands', include: ['e2e/*.test.ts'] } },
      { test: { ...common, name: 'public-data', include: ['e2e/public-data/*.test.ts'] } },
      { test: { ...installing, name: 'real-models', include: ['e2e/real-models/*.test.ts'] } },
      { test: { ...installing, name: 'packages', include: ['e2e/packages/*.test.ts'] } },
      { test: { ...installing, name: 'wheel', include: ['e2e/packages/wheel/*.test.ts'] } },
      { test: { ...installing, name: 'fresh-clone', include: ['e2e/packages/clone/*.test.ts'] } },
    ],
  },
});
