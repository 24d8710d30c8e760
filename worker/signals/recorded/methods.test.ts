import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { PROXY_SOURCE } from '../../../protocol/methods/dynamics.ts';
import { describeExperiment } from '../../../protocol/experiment/words.ts';
import { blobs, npyOf, open, openRows } from '../../curation.fixture.ts';
import { halfLabelled } from '../../methods/uncertainty/half-labelled.fixture.ts';
import { learningLogits, scratchPath, writeRecording } from './recording.fixture.ts';
import { arrayFile, openLabelled, range } from './worked.fixture.ts';

const { rows, labels, truth, wrong } = blobs({ noise: 0.1 });
const curation = await openRows(rows, labels);
const plan = { rows: 400, epochs: 6, labels, logits: learningLogits(truth, 4, { labels }) };
const [dynamics, SOURCE] = [writeRecording(plan), 'the recorded run "run" (6 epochs)'];
const wrongRows = range(400).filter((row) => wrong[row]);

/** A model that is sure of every row's label but those of `hard`. */
function findingHard(hard: (row: number) => boolean) {
  return (_: number, row: number) =>
    range(4).map((each) => (each !== labels[row] ? 0 : hard(row) ? -1 : 3));
}

describe('a recorded run decides what is kept', () => {
  const isHard = (row: number) => row >= 360;
  const path = writeRecording({ ...plan, logits: findingHard(isHard) });
  const budget = { count: 40 };

  test.each(['el2n', 'forgetting', 'aum'])('by %s', async (method) => {
    const { kept } = await curation.select({
      method,
      budget,
      parameters: { dynamics: path, stratify: false, skipErrors: false },
    });
    expect([...kept]).toEqual(range(400).filter(isHard));
  });

  test.each(['el2n', 'cartography-confidence', 'mean-loss'])(
    'by BWS, CCS, D2 and SES, on %s',
    async (score) => {
      const hardKept = async (method: string, given: object) => {
        const parameters = { dynamics: path, score, ...given };
        const { kept, signalSource } = await curation.select({ method, budget, parameters });
        expect(signalSource).toBe(SOURCE);
        return kept.filter(isHard).length;
      };
      expect(await hardKept('bws', { start: 0 })).toBeGreaterThan(30);
      for (const method of ['ccs', 'd2', 'ses']) {
        expect(await hardKept(method, { cutoff: 0 }), method).toBeGreaterThan(12);
        expect(await hardKept(method, { cutoff: 20 }), method).toBe(0);
      }
    },
  );
});

test('rows that were never recorded are kept as often as any, at either end of the ranking', async () => {
  const path = writeRecording({ ...plan, order: () => range(300) });
  for (const keep of ['hardest', 'easiest']) {
    const parameters = { dynamics: path, keep, skipErrors: false };
    const run = { method: 'aum', budget: { percent: 30 }, parameters };
    const { kept, warnings } = await curation.select(run);
    expect(Math.abs(kept.filter((row) => row >= 300).length - 30)).toBeLessThan(12);
    expect(warnings).toEqual([
      expect.stringContaining('no score to 100 of 400 rows, such as row 300'),
    ]);
    expect((await curation.fit(run)).scores[0].values[300]).toBeNaN();
  }
});

test('losses give unlabelled rows a difficulty', async () => {
  const unlabelled = await open({ 'x.npy': npyOf(rows) });
  const parameters = {
    dynamics: arrayFile([2, 1].map((scale) => range(400).map((row) => (scale * (row + 1)) / 100))),
  };
  const run = { budget: { count: 3 }, parameters };
  expect([...(await unlabelled.select({ ...run, method: 'el2n' })).kept]).toEqual([397, 398, 399]);
  const { kept } = await unlabelled.select({
    ...run,
    method: 'ccs',
    parameters: { ...parameters, cutoff: 95 },
  });
  expect(Math.max(...kept)).toBeLessThan(20);
  const queue = await unlabelled.queue({
    ...run,
    method: 'ses',
    parameters: { ...parameters, cutoff: -95 },
  });
  expect(Math.min(...queue.rows)).toBeGreaterThanOrEqual(380);
  expect(queue.signalSource).toContain('2 epochs of losses');
});

test("COPS gives the paper's uncertainty over three runs", async () => {
  const folder = scratchPath('seeds');
  [
    [2, 0, -1],
    [1, 1, 0],
    [0, 0.5, 1],
  ].forEach((last, run) => {
    const logits = (epoch: number) => (epoch === 1 ? last : [9, 0, 0]);
    writeRecording({ rows: 3, epochs: 2, logits, labels: [0, 1, 2] }, join(folder, String(run)));
  });
  const { scores } = await (
    await openLabelled([0, 1, 2])
  ).fit({ method: 'cops', parameters: { dynamics: folder } });
  expect([...scores[0].values]).toEqual(
    [0.829766, 0.530184, 1.18549].map((each) => expect.closeTo(each, 2)),
  );
});

test.each([4, 40])(
  'labelling methods find the rows that late epochs disagree on, of %i classes',
  async (classes) => {
    const partly = await halfLabelled(
      rows,
      truth.map((label, row) => (row < 40 ? label : null)),
    );
    const logits = (epoch: number, row: number) =>
      range(classes).map((each) => (each === (row >= 395 ? epoch % 4 : truth[row]) ? 9 : 0));
    const parameters = { dynamics: writeRecording({ rows: 400, epochs: 6, logits }) };
    const bald = await partly.ask('bald', 5, parameters);
    expect([...bald.rows].sort()).toEqual([395, 396, 397, 398, 399]);
    expect(bald).toMatchObject({
      signalSource: SOURCE,
      warnings: [expect.stringContaining('3 late epochs of one run')],
    });
    const cops = await partly.ask('cops', 5, parameters);
    expect([...cops.rows].sort()).toEqual([395, 396, 397, 398, 399]);
  },
);

describe('labels', () => {
  test('are judged by the run in the audit, the step and Auto', async () => {
    const audit = await curation.audit({ dynamics });
    const flagged = audit.labels.issues.map(({ row }) => row).sort((a, b) => a - b);
    expect(flagged.filter((row) => wrong[row]).length).toBeGreaterThan(
      0.9 * Math.max(wrongRows.length, flagged.length),
    );
    const steps = [{ kind: 'wrong-labels', parameters: { dynamics } }];
    const [step] = (await curation.select({ method: 'none', steps })).funnel.steps;
    expect([...step.dropped]).toEqual(flagged);
    const auto = await curation.select({
      method: 'auto',
      budget: { percent: 50 },
      parameters: { dynamics },
    });
    expect(flagged.filter((row) => auto.kept.includes(row))).toEqual([]);
    expect([audit, step, auto].map(({ signalSource }) => signalSource)).toEqual([
      SOURCE,
      SOURCE,
      SOURCE,
    ]);
  });

  test('that Auto cannot check are trusted, and its plan follows the source', async () => {
    const run = { method: 'auto', budget: { percent: 85 } };
    const partial = writeRecording({ ...plan, order: () => range(200) });
    const { kept, warnings } = await curation.select({ ...run, parameters: { dynamics: partial } });
    expect(warnings.join()).toContain(
      'The labels of 200 of 400 rows, such as row 200, were not checked',
    );
    expect(kept.filter((row) => wrong[row] && row >= 200).length).toBeGreaterThan(5);
    const probabilities = arrayFile(
      range(400).map((row) => learningLogits(truth, 4)(5, row)),
      'p.npy',
    );
    const own = await curation.select({ ...run, parameters: { probabilities } });
    expect(own.kept.filter((row) => wrong[row]).length).toBeLessThan(3);
    expect(own.signalSource).toBe('the probabilities in "p.npy"');
    await expect(
      curation.select({ ...run, parameters: { probabilities, dynamics } }),
    ).rejects.toThrow('not both');
  });
});

test('a result names the proxy, or nothing, and tells of a recording that it had no use for', async () => {
  const budget = { count: 10 };
  expect((await curation.select({ method: 'aum', budget })).signalSource).toBe(PROXY_SOURCE);
  expect((await curation.select({ method: 'random', budget })).signalSource).toBeUndefined();
  const centres = await curation.select({
    method: 'ses',
    budget,
    parameters: { dynamics, score: 'centre' },
  });
  expect(centres.signalSource).toBeUndefined();
  expect(centres.warnings).toEqual([expect.stringContaining('run was not used')]);
});

test('the proxy stands in, and says so, where a recording lacks what is needed', async () => {
  const losses = writeRecording({ rows: 400, epochs: 2, losses: (epoch) => 2 - epoch });
  const steps = [{ kind: 'wrong-labels', parameters: { dynamics: losses } }];
  const parameters = { dynamics: writeRecording({ ...plan, epochs: 1 }) };
  const run = { method: 'cops', budget: { count: 40 } };
  const { kept, funnel, ...selection } = await curation.select({ ...run, steps, parameters });
  expect([funnel.steps[0], selection]).toMatchObject(
    ['has only losses', 'has one epoch'].map((cause) => ({
      signalSource: PROXY_SOURCE,
      warnings: [expect.stringContaining(cause)],
    })),
  );
  expect(kept).toEqual((await curation.select({ ...run, steps: [{ kind: 'wrong-labels' }] })).kept);
});

test('a run that grows, or is recorded again, is read afresh', async () => {
  const path = writeRecording({ ...plan, epochs: 2, logits: findingHard((row) => row < 3) });
  const run = {
    method: 'aum',
    budget: { count: 3 },
    parameters: { dynamics: path, stratify: false, skipErrors: false },
  };
  const first = await curation.select(run);
  expect([...first.kept]).toEqual([0, 1, 2]);
  writeRecording({ ...plan, epochs: [2, 3, 4], logits: findingHard((row) => row >= 397) }, path);
  const exporting = curation.exportResult({
    result: first.id,
    format: 'txt',
    path: scratchPath('a.txt'),
  });
  await expect(exporting).rejects.toThrow('Select again');
  expect([...(await curation.select(run)).kept]).toEqual([397, 398, 399]);
  rmSync(path, { recursive: true });
  writeRecording({ ...plan, epochs: 5, logits: findingHard((row) => row % 150 === 0) }, path);
  expect([...(await curation.select(run)).kept]).toEqual([0, 150, 300]);
});

test('an export names the source of its score, and is never written into the recording', async () => {
  const run = {
    method: 'aum',
    budget: { count: 3 },
    parameters: { dynamics: join(dynamics, 'recording.json') },
  };
  const [choice, path] = [
    { side: 'kept', content: 'table', format: 'csv' } as const,
    scratchPath('all.csv'),
  ];
  await curation.export(run, choice, path);
  expect(readFileSync(path, 'utf8')).toContain('(AUM, from the recorded run ""run"" (6 epochs))');
  const inside = join(dynamics, 'kept.txt');
  await expect(
    curation.export(run, { ...choice, content: 'indices', format: 'txt' }, inside),
  ).rejects.toThrow('inside a recorded run');
  expect(existsSync(inside)).toBe(false);
});

test('a comparison names the source, and says that its model saw the held-out rows', async () => {
  const request = {
    methods: ['aum', 'kmeans'],
    budgets: [{ percent: 20 }],
    learner: 'linear',
    seeds: 1,
    corrupt: 5,
  };
  const comparison = await curation.compare({ ...request, parameters: { aum: { dynamics } } });
  expect(describeExperiment(comparison)).toContain(`Signals for AUM come from ${SOURCE}.`);
  expect(comparison.warnings).toEqual([
    expect.stringContaining('run has 80 of the 80 held-out rows'),
    expect.stringContaining('before the labels were corrupted'),
    expect.stringContaining('AUM is meant for'),
  ]);
});

test("the proxy gives the same scores, and each row's curve averages to its confidence", async () => {
  const { confidence, variability, scores, epochs, source } = await curation.dynamics({ path: '' });
  expect(source).toBe(PROXY_SOURCE);
  expect(scores[2].values).toEqual((await curation.fit({ method: 'aum' })).scores[0].values);
  const curve = (await curation.rowDynamics({ path: '', row: wrongRows[0] }))?.confidence ?? [];
  expect(curve.reduce((sum, each) => sum + each) / epochs.length).toBeCloseTo(
    confidence[wrongRows[0]],
    5,
  );
  const mean = (values: Float32Array, isWrong: boolean) => {
    const own = values.filter((_, row) => wrong[row] === isWrong);
    return own.reduce((sum, each) => sum + each) / own.length;
  };
  expect(mean(confidence, false)).toBeGreaterThan(2 * mean(confidence, true));
  expect(mean(variability, true)).toBeGreaterThan(0);
});
