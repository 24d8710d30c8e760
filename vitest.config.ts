import { defineConfig } from 'vitest/config';

const common = { testTimeout: 60_000, hookTimeout: 60_000, setupFiles: ['e2e/seed.fixture.ts'] };

export default defineConfig({
  test: {
    maxWorkers: '100%',
    projects: [
      {
        test: {
          ...common,
          name: 'unit',
          include: ['{protocol,worker,server,cli,renderer,electron,scripts}/**/*.test.ts'],
        },
      },
      { test: { ...common, name: 'commands', include: ['e2e/*.test.ts'] } },
      { test: { ...common, name: 'public-data', include: ['e2e/public-data/*.test.ts'] } },
    ],
  },
});
