import { beforeAll, expect, test, vi } from 'vitest';
import { UNLABELLED } from '../../../protocol/dataset/dataset.ts';
import { Job } from '../../compute/job.ts';
import { Random } from '../../compute/random.ts';
import { blobs, npyOf, open, openRows } from '../../curation.fixture.ts';
import { pseudoLabels } from './dash.ts';

const { rows, labels } = blobs({ count: 200, width: 6, classes: 3 });
const DROPPED = [0, 50, 51];
const propose = ({ workspace }, parameters = {}) =>
  pseudoLabels(workspace, { parameters }, new Job());
const admittedOf = (result) => [...result.labels.keys()].filter((row) => result.labels[row] >= 0);

async function withLabels(features, count) {
  const curation = await open({ 'x.npy': npyOf(features) });
  const relabel = labels
    .slice(0, count)
    .map((label, row) => ({ rows: [row], label: `c${label}`, origin: 'curator' }));
  curation.edit({ edit: { classes: ['empty'], relabel } });
  return curation;
}

async function withDropped(features) {
  const curation = await withLabels(features, 12);
  curation.edit({ edit: { drop: DROPPED } });
  return curation;
}

let curation, result;
beforeAll(async () => {
  curation = await withDropped(rows);
  result = await propose(curation);
});

test('labels the other rows rightly, and leaves labelled and dropped rows alone', () => {
  const admitted = admittedOf(result);
  const { classNames } = curation.workspace.edited.whole.target;
  expect(admitted.length).toBeGreaterThan(120);
  expect(admitted.filter((row) => classNames[result.labels[row]] !== `c${labels[row]}`)).toEqual(
    [],
  );
  expect(admitted.filter((row) => row < 12 || DROPPED.includes(row))).toEqual([]);
  expect([...result.confidences].map((own) => own > 1 / 3)).toEqual(
    [...result.labels].map((label) => label !== UNLABELLED),
  );
  expect(result.explanation).toContain('of 186 unlabelled rows');
  expect(result.explanation).toContain('3-fold');
  expect(result.warnings).toContainEqual(expect.stringContaining('"empty"'));
});

test('the ceiling and the cap change what is admitted, with no more training', async () => {
  const run = vi.spyOn(curation.workspace.services.compute, 'run');
  expect(admittedOf(await propose(curation, { ceiling: 10 }))).toHaveLength(186);
  const capped = await propose(curation, { perClass: 5 });
  expect(admittedOf(capped)).toHaveLength(15);
  expect(capped.diagnostics.at(-1).rows.map((row) => row[2])).toEqual([5, 5, 5, 0]);
  expect(run).not.toHaveBeenCalled();
});

test('repeats, whatever class a dropped row was given', async () => {
  const other = await withLabels(rows, 12);
  other.edit({
    edit: { relabel: [{ rows: DROPPED, label: 'c1', origin: 'curator' }], drop: DROPPED },
  });
  expect(await propose(other)).toEqual(result);
});

test('admits none of identical rows, and assumes a loss where a class has one label', async () => {
  const same = await propose(await withLabels(Array(3).fill([1, 2]), 2));
  expect(admittedOf(same)).toEqual([]);
  expect(same.explanation).toContain('from 1.00, which is assumed');
  expect(JSON.stringify(same.diagnostics)).not.toContain('null');
});

test('refuses data with nothing to learn from, or nothing to label', async () => {
  await expect(propose(await withLabels(rows, 1))).rejects.toThrow('two classes');
  await expect(propose(await openRows(rows, labels))).rejects.toThrow('every training row has');
  await expect(propose(curation, { decay: 1 })).rejects.toThrow('decay takes');
});

test('on classes that overlap, the confidences say how often the pseudo-labels are right', async () => {
  const random = new Random(4);
  const truth = Array.from({ length: 700 }, (_, row) => row % 3);
  const weak = truth.map((label) =>
    Array.from({ length: 16 }, (_, at) => random.normal() + Number(at === label)),
  );
  const own = await open({ 'x.npy': npyOf(weak) });
  const relabel = truth
    .slice(0, 150)
    .map((label, row) => ({ rows: [row], label: `c${label}`, origin: 'curator' }));
  own.edit({ edit: { relabel } });
  const proposed = await propose(own);
  const admitted = admittedOf(proposed);
  const meanOf = (valueOf) =>
    admitted.reduce((sum, row) => sum + valueOf(row), 0) / admitted.length;
  const right = meanOf((row) => Number(proposed.labels[row] === truth[row]));
  expect(right).toBeGreaterThan(0.55);
  expect(Math.abs(meanOf((row) => proposed.confidences[row]) - right)).toBeLessThan(0.1);
  expect(proposed.warnings[0]).toMatch(/^Expect about [2-4]\d% of these pseudo-labels to be wrong/);
}, 180_000);
