import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { THRESHOLDS } from '../../protocol/audit/audit.ts';
import { Cancelled } from '../../protocol/errors.ts';
import { overlapOf } from '../../protocol/experiment/standings.ts';
import { packPseudoLabels, packTrial } from '../../protocol/project/packed.ts';
import { Job } from '../compute/job.ts';
import { blobs, open, openRows } from '../curation.fixture.ts';
import { emptyFolder } from '../export/subset/exportable.fixture.ts';
import { readTensorFile } from '../formats/tensor-file.ts';

const { rows, labels } = blobs({ count: 120, width: 6, classes: 3, noise: 0.1, apart: 3 });
const pathOf = (name = 'out') => join(emptyFolder(), name);

async function written(curation, result, format, more = {}) {
  const path = pathOf();
  await curation.exportResult({ result, format, path, ...more });
  return readFileSync(path, 'latin1');
}

test('of two networks, the one that is named is written', async () => {
  const curation = await openRows(rows, labels);
  const request = { method: 'magnitude', seeds: 1, parameters: { attempts: 2, probes: 32 } };
  const first = await curation.compress({ ...request, budget: { percent: 10 } });
  await curation.compress({ ...request, budget: { percent: 50 } });
  const path = pathOf();
  await curation.exportResult({ result: first.id, format: 'safetensors', path });
  const matrices = (await readTensorFile(path, new Job())).tensors.filter(
    ({ shape }) => shape.length === 2,
  );
  expect(matrices.flatMap(({ values }) => [...values]).filter(Boolean)).toHaveLength(
    first.result.kept,
  );
});

test('a selection is written as it was shown, or not at all', async () => {
  const curation = await openRows(rows, labels);
  const first = await curation.select({ method: 'random', budget: { count: 9 } });
  await curation.select({ method: 'kcenter', budget: { count: 30 } });
  expect(await written(curation, first.id, 'txt')).toBe(`${first.kept.join('\n')}\n`);
  curation.edit({ edit: { drop: [first.kept[0]] } });
  await expect(written(curation, first.id, 'txt')).rejects.toThrow('has changed since');
  curation.edit('undo');
  expect(await written(curation, first.id, 'txt')).toBe(`${first.kept.join('\n')}\n`);
  await expect(written(curation, first.id, 'html')).rejects.toThrow('cannot be written as .html');
  await expect(written(curation, 'unknown', 'txt')).rejects.toThrow('no longer held');
});

test('a schedule keeps the rows and the recipe that it was made with', async () => {
  const curation = await openRows(rows, labels);
  const { id, rounds } = await curation.schedule({
    method: 'rs2',
    budget: { count: 20 },
    epochs: 1,
  });
  curation.edit({ edit: { drop: [...rounds[0].rows] } });
  const { indices, recipe } = JSON.parse(await written(curation, id, 'jsonl'));
  expect([indices, recipe.edits]).toEqual([[...rounds[0].rows], undefined]);
});

test('an audit is not replaced by a later one, nor by its threshold', async () => {
  const curation = await openRows(
    [...rows, rows[0].map((value) => value + 0.3)],
    [...labels, labels[0]],
  );
  const first = await curation.audit({ threshold: 1 });
  const before = await written(curation, first.id, 'csv');
  const second = await curation.audit({ threshold: 1, seed: 1 });
  const { duplicates } = await curation.copies({ threshold: THRESHOLDS.lowest, audit: second.id });
  expect(duplicates).not.toEqual([]);
  expect(await written(curation, second.id, 'csv')).toContain(',duplicate,');
  expect(await written(curation, first.id, 'csv')).toBe(before);
  expect(before).not.toContain(',duplicate,');
});

test('pseudo-labels are written as proposed, after edits and from a project', async () => {
  const lines = rows.map((row, at) => [...row, at < 60 ? `c${labels[at]}` : '']);
  const files = { 'a.csv': ['a,b,c,d,e,f,label', ...lines].join('\n') };
  const curation = await open(files);
  const pseudo = await curation.pseudoLabels();
  const proposalsIn = (table) => table.split('\n').map((line) => line.split(',').slice(-2).join());
  const shown = proposalsIn(await written(curation, pseudo.id, 'csv'));
  expect(shown.filter((line) => /^c\d/.test(line)).length).toBeGreaterThan(10);

  const relabel = [{ rows: [...Array(30).keys()], label: 'a new class', origin: 'curator' }];
  curation.edit({ edit: { relabel } });
  expect(proposalsIn(await written(curation, pseudo.id, 'csv'))).toEqual(shown);
  const saved = JSON.parse(JSON.stringify(packPseudoLabels(pseudo)));
  expect(proposalsIn(await written(await open(files), saved, 'csv'))).toEqual(shown);
});

test("a report has the screen's measure and margin, the overlaps, and no folder's name", async () => {
  const curation = await openRows(rows, labels);
  const request = { methods: ['kcenter'], budgets: [{ percent: 50 }], learner: 'linear', seeds: 2 };
  const { setting, trials } = await curation.compare(request);
  setting.request.parameters = { lark: { signals: '/home/someone/scores.jsonl' } };
  const saved = { setting, trials: trials.map((trial) => packTrial(trial, rows.length)) };
  const html = await written(curation, saved, 'html', { measure: 'worstClass', within: 77 });
  expect(html).toContain('ranked and judged by worst class');
  expect(html).toContain('Smallest subset within 77 points');
  const [a, b] = trials.filter(({ kept }) => kept);
  expect(html).toContain(`<td>${Math.round(100 * overlapOf(a.kept, b.kept))}%</td>`);
  expect(html).toMatch(/share of the smaller subset.*seed 0/);
  expect(html).toContain('scores.jsonl');
  expect(html).not.toContain('someone');
});

test('a stopped experiment is exported with its finished seeds, and a warning', async () => {
  const [curation, job] = [await openRows(rows, labels), new Job()];
  const request = { methods: [], budgets: [{ percent: 50 }], learner: 'linear', seeds: 5 };
  let result;
  const stopping = curation.experiment({ kind: 'compare', request }, job, ({ id, trial }) => {
    result ??= id;
    if (trial?.seed === 1 && trial.method === 'all') job.cancel();
  });
  await expect(stopping).rejects.toThrow(Cancelled);
  const path = pathOf();
  const { warnings } = await curation.exportResult({ result, format: 'json', path });
  expect(warnings).toEqual([expect.stringContaining('Only the 2 of 5 seeds')]);
  expect(JSON.parse(readFileSync(path, 'utf8')).map(({ seeds }) => seeds)).toEqual([2, 2]);
});

test('the library says what is wrong with a malformed request', async () => {
  const curation = await openRows(rows, labels);
  await expect(curation.schedule({ method: 'rs2' })).rejects.toThrow(/malformed.*budget/s);
  await expect(curation.exportLabels({ format: 'csv' })).rejects.toThrow('Give a path');
});
