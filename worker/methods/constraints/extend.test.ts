import { describe, expect, test } from 'vitest';
import { Random } from '../../compute/random.ts';
import { blobs, npyOf, open, openRows } from '../../curation.fixture.ts';

const CLUSTERS = 100;
const random = new Random(3);
const centres = Array.from({ length: CLUSTERS }, () =>
  Array.from({ length: 16 }, () => 8 * random.normal()),
);
const clusterOf = Array.from({ length: 10 * CLUSTERS }, (_, row) => row % CLUSTERS);
const rows = clusterOf.map((cluster) => centres[cluster].map((value) => value + random.normal()));
const covered = new Set(random.shuffle([...centres.keys()]).slice(0, CLUSTERS / 2));
const pinSets = {
  'one row of each': [...covered],
  'all their rows': [...rows.keys()].filter((row) => covered.has(clusterOf[row])),
};

const methods = [
  ...['kcenter', 'facility-location', 'kmeans', 'herding', 'protras', 'ses', 'd2', 'auto'].map(
    (method) => ({ method, parameters: {} }),
  ),
  { method: 'herding', parameters: { match: 'distribution' } },
];
const labellings = {
  'no labels': undefined,
  'ten clusters to a class': clusterOf.map((cluster) => cluster % 10),
  'labels that cut across the clusters': clusterOf.map(() => random.below(2)),
};

describe.each(Object.entries(labellings))('with %s', (_, labels) => {
  const opening = labels ? openRows(rows, labels) : open({ 'x.npy': npyOf(rows) });

  test.each(methods)('$method $parameters reaches the clusters that pins leave', async (run) => {
    for (const [name, pinned] of Object.entries(pinSets)) {
      const budget = { count: pinned.length + 50 };
      const { kept } = await (
        await opening
      ).select({ ...run, budget, pins: { in: pinned, out: [] } });
      const reached = new Set(
        Array.from(kept, (row) => clusterOf[row]).filter((at) => !covered.has(at)),
      );
      expect(kept, name).toHaveLength(budget.count);
      expect(reached.size, name).toBeGreaterThanOrEqual(45);
    }
  });
});

describe.each(['kcenter', 'facility-location', 'herding', 'protras'])('%s', (method) => {
  const data = blobs({ count: 600 });
  const opening = openRows(data.rows, data.labels);
  const keep = async (count, pinned = []) =>
    (await (await opening).select({ method, budget: { count }, pins: { in: pinned, out: [] } }))
      .kept;

  test('extends its own subset to the one that it would have chosen at once', async () => {
    expect(await keep(120, [...(await keep(80))])).toEqual(await keep(120));
  });

  test('changes by a row or two for one pin', async () => {
    const before = new Set(await keep(120));
    const pin = [...data.rows.keys()].find((row) => !before.has(row));
    const after = await keep(120, [pin]);
    expect(after.filter((row) => !before.has(row)).length).toBeLessThanOrEqual(2);
  });
});
