import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { blobs, open, writeFiles } from '../curation.fixture.ts';

const NAMES = ['cat', 'dog', 'fox', 'owl'];
const [COPY, STRAY, BROKEN] = [400, 401, 402];

/** Row 400 repeats row 0 in another pen, row 401 lies far out, and row 402 is unusable. */
async function animals() {
  const { rows, labels, truth, wrong } = blobs({ noise: 0.08, width: 12 });
  const vectors = [...rows, rows[0], rows[1].map((value, at) => (at === 9 ? 60 : value)), null];
  const lines = vectors.map((embedding, row) => {
    const label = NAMES[row === COPY ? labels[0] : (labels[row] ?? 1)];
    return JSON.stringify({
      embedding,
      label,
      pen: row % 10 === 0 && row !== COPY ? 'old' : 'new',
    });
  });
  return { curation: await open({ 'animals.jsonl': lines.join('\n') }), labels, truth, wrong };
}

const filter = { kind: 'filter', parameters: { where: "pen = 'new'" } };
const duplicates = { kind: 'duplicates' };

async function tableOf(curation, run) {
  const path = join(dirname(writeFiles({ 'x.txt': '' })[0]), 'table.jsonl');
  await curation.export(run, { content: 'table', format: 'jsonl', side: 'kept' }, path);
  return readFileSync(path, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
}

test('each step sees only the rows that the one before it leaves', async () => {
  const { curation } = await animals();
  const keptBy = async (...steps) => (await curation.select({ method: 'none', steps })).kept;
  expect((await keptBy(filter, duplicates)).includes(COPY)).toBe(true);
  expect((await keptBy(duplicates, filter)).includes(COPY)).toBe(false);
  expect(await keptBy({ ...duplicates, off: true }, filter)).toEqual(await keptBy(filter));
});

test('the funnel adds up, a share is of what it leaves, and every dropped row has its reason', async () => {
  const { curation } = await animals();
  curation.edit({ edit: { drop: [5] } });
  const steps = [
    duplicates,
    filter,
    { kind: 'outliers' },
    { kind: 'wrong-labels' },
    { kind: 'leaks' },
  ];
  const run = { steps, method: 'hypercore', budget: { percent: 50 }, pins: { in: [], out: [3] } };
  const { kept, funnel } = await curation.select(run);
  expect(funnel).toMatchObject({ source: 403, unusable: 1, discarded: 1 });
  expect(funnel.steps.reduce((left, { dropped }) => left - dropped.length, 401)).toBe(funnel.left);
  expect(funnel.steps[4].unchecked).toBe('There is no validation or test split.');
  expect(kept).toHaveLength(Math.round(funnel.left / 2));

  const table = await tableOf(curation, run);
  expect([...table.keys()].filter((row) => table[row].keep)).toEqual([...kept]);
  expect(table.filter(({ keep, reason }) => keep === (reason !== null))).toEqual([]);
  expect(
    [5, 3, 10, COPY, STRAY, BROKEN, funnel.steps[3].dropped[0]].map((row) => table[row].reason),
  ).toEqual([
    'dropped by you',
    'pinned out by you',
    'fails pen = \'new\' (pen is "old")',
    'exact copy of row 0',
    expect.stringMatching(/^lies far from the other rows/),
    expect.stringMatching(/^unusable: /),
    expect.stringMatching(/^labelled \w+, but looks like \w+/),
  ]);
  expect(table.some(({ reason }) => reason?.startsWith('outside the cat sphere'))).toBe(true);
  expect(table[kept[0]].score_name).toBe('Distance (HyperCore)');
});

test("the curator's decisions outrank the rules", async () => {
  const { curation, labels, truth, wrong } = await animals();
  const [vouched, relabelled] = [...wrong.keys()].filter((row) => wrong[row] && row % 10 !== 0);
  const label = NAMES.find((_, at) => at !== truth[relabelled] && at !== labels[relabelled]);
  const relabel = [{ rows: [relabelled], label, origin: 'curator' }];
  curation.edit({ edit: { keep: [vouched, STRAY], relabel } });
  const steps = [
    filter,
    { kind: 'outliers' },
    { kind: 'wrong-labels', parameters: { action: 'correct' } },
  ];
  const run = { steps, method: 'none', pins: { in: [20], out: [] } };
  const table = await tableOf(curation, run);
  expect([20, STRAY, 30].map((row) => table[row].keep)).toEqual([true, true, false]);
  expect([table[vouched].label, table[relabelled].label]).toEqual([NAMES[labels[vouched]], label]);
  expect((await curation.funnel(run)).steps.slice(0, 2).map(({ spared }) => spared)).toEqual([
    1, 1,
  ]);
});

test('corrections reach later steps and the export, and leave the edits alone', async () => {
  const { curation, labels, truth, wrong } = await animals();
  const correct = (confidence) => ({
    kind: 'wrong-labels',
    parameters: { action: 'correct', confidence },
  });
  const cats = { kind: 'filter', parameters: { where: "label = 'cat'" } };
  const run = { steps: [correct(0.5), cats], method: 'none' };
  const [table, { steps }] = [await tableOf(curation, run), await curation.funnel(run)];
  const corrected = [...steps[0].corrected].filter((row) => row < COPY);
  expect(corrected.length).toBeGreaterThan(0.9 * wrong.filter(Boolean).length);
  expect(corrected.map((row) => table[row].label)).toEqual(
    corrected.map((row) => NAMES[truth[row]]),
  );
  const nowCat = corrected.find((row) => truth[row] === 0);
  expect(table[nowCat]).toMatchObject({
    keep: true,
    reason: expect.stringContaining(`from ${NAMES[labels[nowCat]]} to cat`),
  });
  expect(curation.summary.edits.corrected).toBe(0);
  expect((await curation.funnel({ steps: [correct(1)] })).steps[0].corrected.length).toBeLessThan(
    corrected.length,
  );
});

test('a step that leaves no row is counted, and stops the selection by name', async () => {
  const { curation } = await animals();
  const steps = [{ kind: 'filter', parameters: { where: 'false' } }, duplicates];
  expect((await curation.funnel({ steps })).steps[1].unchecked).toBe('No row reaches this step.');
  await expect(curation.select({ steps, method: 'auto' })).rejects.toThrow(
    'no row is left after the step "Filter: false"',
  );
});

test('a selection is not exported under other steps than it was made with', async () => {
  const { curation } = await animals();
  const { id } = await curation.select({ steps: [filter], method: 'none' });
  await curation.select({ steps: [duplicates], method: 'none' });
  const path = join(dirname(writeFiles({ 'x.txt': '' })[0]), 'kept.txt');
  await curation.exportResult({ result: id, format: 'txt', path });
  expect(readFileSync(path, 'utf8').split('\n').slice(0, 2)).toEqual(['1', '2']);
});
