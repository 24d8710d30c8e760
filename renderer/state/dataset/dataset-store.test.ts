import { readdirSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { expect, test } from 'vitest';
import { datasetStore, resetDatasetStores } from './dataset-store.ts';

test('a reset releases what a store holds, and starts it afresh', () => {
  const released = [];
  const store = datasetStore(
    () => ({ rows: [] }),
    ({ rows }) => released.push(...rows),
  );
  store.getState().rows.push(7);
  store.setState({ added: true });
  resetDatasetStores();
  expect([released, store.getState()]).toEqual([[7], { rows: [] }]);
});

test('only the stores that are meant to outlast a dataset are made otherwise', () => {
  const outlasting = readdirSync(new URL('..', import.meta.url), { recursive: true }).filter(
    (name) =>
      name.endsWith('.ts') &&
      !name.includes('dataset-store') &&
      /import \{ create \} from 'zustand'/.test(
        readFileSync(new URL(`../${name}`, import.meta.url), 'utf8'),
      ),
  );
  expect(
    outlasting
      .map((name) => basename(name))
      .sort()
      .join(' '),
  ).toBe(
    'actions.ts dataset.ts divider.ts dropped-recordings.ts endpoint.ts jobs.ts palette.ts project.ts theme.ts',
  );
});
