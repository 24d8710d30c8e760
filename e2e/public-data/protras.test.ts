import { expect, test } from 'vitest';
import { openDataset } from '../../worker/curation.ts';
import { publicFile } from './public-data.fixture.ts';

test.each([
  ['s-set1', 237, 96],
  ['s-set2', 327, 120],
  ['s-set3', 422, 155],
  ['s-set4', 448, 166],
  ['mopsi-finland', 103, 56],
])("ProTraS gives the paper's sample sizes on %s", async (name, fine, coarse) => {
  const curation = await openDataset(publicFile(`protras/${name}.csv`), {
    threads: 0,
    cache: false,
  });
  const sizeAt = async (epsilon) =>
    (await curation.select({ method: 'protras', parameters: { epsilon } })).kept.length;
  expect([await sizeAt(0.1), await sizeAt(0.2)]).toEqual([fine, coarse]);
});
