/** What the methods achieve where a label is a number, a set or boxes. */
import { expect, test } from 'vitest';
import { Job } from '../compute/job.ts';
import { positions } from '../compute/order.ts';
import { Random } from '../compute/random.ts';
import { npyOf, writeFiles } from '../curation.fixture.ts';
import { openShapes, shapes } from '../dataset/layouts/shapes.fixture.ts';
import { encodeNpy } from '../formats/npy-write.ts';
import { openTask, prices, tagged } from '../tasks.fixture.ts';
import { queue } from './queue/next-batch.ts';

const shareOf = (rows, holds) => [...rows].filter(holds).length / rows.length;
const percent = (share) => ({ budget: { percent: share } });

const noisyPrices = prices({ count: 600, noise: 0.1 });
const noisyTags = tagged({ count: 600, noise: 0.1 });
const [priced, withTags] = await Promise.all([
  openTask('regression', noisyPrices),
  openTask('multi-label', noisyTags),
]);

test('Auto leaves out wrong prices, and keeps both tails', async () => {
  const { labels, truth, wrong } = noisyPrices;
  const { kept, explanation } = await priced.select({ method: 'auto', ...percent(20) });
  expect(shareOf(kept, (row) => wrong[row])).toBeLessThan(0.04);
  const sorted = truth.toSorted((a, b) => a - b);
  expect(shareOf(kept, (row) => labels[row] <= sorted[30])).toBeGreaterThan(0.02);
  expect(shareOf(kept, (row) => labels[row] >= sorted[570])).toBeGreaterThan(0.02);
  expect(explanation).toMatch(/labels look wrong.*of R²/);
});

test('Auto does not fill the highest range with slipped decimal points', async () => {
  const data = prices({ count: 700 });
  const labels = data.labels.map((price, row) => (row % 20 === 0 ? 1000 * price : price));
  const curation = await openTask('regression', { ...data, labels });
  const { kept } = await curation.select({ method: 'auto', ...percent(30) });
  expect([...kept].filter((row) => row % 20 === 0)).toEqual([]);
});

test('Auto leaves out wrong sets, and keeps a rare label at a small budget', async () => {
  const { kept } = await withTags.select({ method: 'auto', ...percent(20) });
  expect(shareOf(kept, (row) => noisyTags.wrong[row])).toBeLessThan(0.04);
  const few = await withTags.select({ method: 'auto', budget: { count: 6 } });
  expect([...few.kept].flatMap((row) => noisyTags.truth[row])).toContain('rare');
});

test('a label that no stratum holds is kept by Auto, and missed with a warning otherwise', async () => {
  // "both" comes only with labels that are rarer than itself, and in few of their rows.
  const labels = Array.from({ length: 36 }, (_, row) => [
    `l${row % 9}`,
    ...(row >= 31 ? ['both'] : []),
  ]);
  const curation = await openTask('multi-label', {
    rows: labels.map((set) => [set.length, 0]),
    labels,
  });
  const run = { budget: { count: 10 } };
  const has = ({ kept }) => new Set([...kept].flatMap((row) => labels[row])).size;
  expect(has(await curation.select({ method: 'auto', ...run }))).toBe(10);
  const pins = { in: [], out: [31, 32, 33, 34, 35] };
  const { warnings } = await curation.select({ method: 'random', ...run, pins });
  expect(warnings).toEqual(['Under half of their proportional share: both (0 of 1).']);
});

test('HyperCore drops prices that are far off, and few that are right', async () => {
  const { labels, truth, wrong } = noisyPrices;
  const kept = new Set((await priced.select({ method: 'hypercore' })).kept);
  const isFarOff = (row) => Math.abs(Math.log(labels[row] / truth[row])) > 1;
  const keptOf = (holds) => shareOf(positions(600).filter(holds), (row) => kept.has(row));
  expect(keptOf(isFarOff)).toBeLessThan(0.3);
  expect(keptOf((row) => !wrong[row])).toBeGreaterThan(0.75);
});

test("HyperCore drops a spurious label, also where it is not the row's rarest", async () => {
  const { labels, truth, wrong } = noisyTags;
  const kept = new Set((await withTags.select({ method: 'hypercore' })).kept);
  const keptOf = (holds) => shareOf(positions(600).filter(holds), (row) => kept.has(row));
  const isSpurious = (row) => labels[row].length > Math.max(1, truth[row].length);
  expect(keptOf((row) => isSpurious(row) && !labels[row].includes('rare'))).toBeLessThan(0.15);
  expect(keptOf((row) => !wrong[row])).toBeGreaterThan(0.9);
});

test.each([
  ['R²', priced, noisyPrices],
  ['micro F1', withTags, noisyTags],
])(
  'BWS ranks wrong labels hardest, and picks the window with the best %s',
  async (measure, curation, { wrong }) => {
    const run = { method: 'bws', ...percent(10) };
    const hardest = await curation.select({ ...run, parameters: { start: 0 } });
    const { kept, view } = await curation.select({ ...run, parameters: { noisy: true } });
    expect(shareOf(hardest.kept, (row) => wrong[row])).toBeGreaterThan(0.4);
    expect(shareOf(kept, (row) => wrong[row])).toBeLessThan(0.1);
    expect(view.measure).toBe(measure);
    expect(view.quality).toBe(Math.max(...view.curve.map(({ quality }) => quality)));
    expect(view.quality).toBeGreaterThan(0.8);
  },
);

test('the mean loss stands in for AUM, and the other scores of classes are refused', async () => {
  for (const method of ['ccs', 'ses']) {
    const { kept } = await priced.select({ method, ...percent(10), parameters: { cutoff: 30 } });
    expect(shareOf(kept, (row) => noisyPrices.wrong[row])).toBeLessThan(0.06);
  }
  await expect(
    priced.select({ method: 'ccs', ...percent(10), parameters: { score: 'forgetting' } }),
  ).rejects.toThrow(
    'the score "forgetting" needs one class for each row, and a row here has a number.',
  );
});

test("a recorded run's losses rank the rows, and its logits are refused", async () => {
  const [losses, logits] = writeFiles({
    'losses.npy': npyOf([0, 1].map(() => [...positions(600)].map((row) => row / 100))),
    'logits.npy': encodeNpy(Float32Array.from(positions(2 * 600 * 3), Math.sin), [2, 600, 3]),
  });
  const run = (dynamics) => ({
    method: 'bws',
    ...percent(10),
    parameters: { dynamics, start: 0, ranking: 'per-class' },
  });
  expect(Math.min(...(await priced.select(run(losses))).kept)).toBeGreaterThan(400);
  await expect(priced.select(run(logits))).rejects.toThrow('logits.npy has logits.');
});

test('what follows a class through training, or proposes one, is refused with the reason', async () => {
  const reason = 'needs one class for each row, and a row here has a set of labels.';
  const racing = { kind: 'race', request: { methods: ['srs'], ...percent(10), seeds: 1 } };
  await expect(withTags.dynamics({ path: '' })).rejects.toThrow(reason);
  await expect(withTags.pseudoLabels({})).rejects.toThrow(reason);
  await expect(withTags.experiment(racing)).rejects.toThrow(reason);
  await expect(
    withTags.experiment({ kind: 'compress', request: { ...percent(10), seeds: 1 } }),
  ).rejects.toThrow(reason);
  const simulating = { methods: ['margin'], batch: 10, rounds: 2, seeds: 1 };
  await expect(withTags.experiment({ kind: 'simulate', request: simulating })).rejects.toThrow(
    reason,
  );
  expect(withTags.summary.labelling.pseudo.unavailable).toBe(`It ${reason}`);
});

test('pictures whose boxes have one class are stratified by their number of boxes', async () => {
  const pictures = (await shapes({ count: 70 }))
    .filter(({ boxes }) => boxes.length > 0)
    .map((each) => ({ ...each, boxes: each.boxes.map((box) => ({ ...box, name: 'disc' })) }));
  const curation = await openShapes('coco', pictures);
  const { classes, labels } = curation.summary;
  expect(new Set(Array.from(labels, (label) => classes[label].name))).toEqual(new Set(['disc']));
  const { names, ofRow } = (await curation.fit({ method: 'hypercore' })).backdrop.strata;
  pictures.forEach(({ boxes }, row) => {
    const [least, most = names[ofRow[row]].includes('more') ? 5 : least] = names[ofRow[row]]
      .match(/\d/g)
      .map(Number);
    expect(boxes.length).toSatisfy((count) => count >= least && count <= most);
  });
  expect(new Set(ofRow).size).toBeGreaterThan(1);
  for (const method of ['auto', 'bws']) {
    const { kept, warnings } = await curation.select({ method, budget: { count: 4 } });
    expect(new Set(kept.map((row) => ofRow[row]))).toEqual(new Set(ofRow));
    expect(warnings).toEqual([]);
  }
});

function nextBatch({ workspace }, count) {
  return queue(workspace, { method: 'committee', budget: { count } }, new Job());
}

test('the committee asks where there are no labels yet, and guesses a number where there are', async () => {
  const random = new Random(1);
  const rows = Array.from({ length: 400 }, (_, row) => [
    random.normal() + 8 * (row >= 360),
    random.normal(),
  ]);
  const truth = rows.map(([a, b]) => Math.round(100 * a + 30 * b));
  const labels = truth.map((own, row) => (row < 200 ? own : null));
  const batch = await nextBatch(await openTask('regression', { rows, labels }), 60);
  expect(shareOf(batch.rows.slice(0, 20), (row) => row >= 360)).toBeGreaterThan(0.8);
  const errors = [...batch.rows].flatMap((row, at) =>
    row < 360 ? Math.abs(Number(batch.suggestions[at]) - truth[row]) : [],
  );
  expect(errors.sort((a, b) => a - b)[errors.length >> 1]).toBeLessThan(20);
  expect(batch.suggestions.filter((text) => !/^-?\d+$/.test(text))).toEqual([]);
});

test('a batch of sets comes with the likely labels of each row', async () => {
  const { rows, truth } = tagged();
  const labels = truth.map((own, row) => (row < 300 ? own : null));
  const batch = await nextBatch(await openTask('multi-label', { rows, labels }), 100);
  const isRight = (row, at) => batch.suggestions[at] === JSON.stringify(truth[row].toSorted());
  expect(shareOf(batch.rows, isRight)).toBeGreaterThan(0.9);
  expect(batch.guesses[0].length).toBeGreaterThanOrEqual(3);
});
