import { expect, test } from 'vitest';
import { measureOf } from '../../protocol/experiment/measures.ts';
import { Job } from '../compute/job.ts';
import { blobs, npyOf, open } from '../curation.fixture.ts';
import { openBlobs } from '../methods/schedule/schedule.fixture.ts';

const request = { methods: [], budget: { percent: 25 }, epochs: 8, batchSize: 10, seeds: 1 };

test('schedules start alike and take equal steps, beside fixed random and full training', async () => {
  const methods = ['srs', 'mcl', 'selective-backprop', 'all'];
  const told = [];
  const { measure, laps, basis } = await (
    await openBlobs()
  ).race({ ...request, methods }, new Job(), ({ lap }) => told.push(lap));
  expect(told).toEqual(laps);
  expect(measure).toBe('accuracy');
  expect(basis).toContain('160 rows, and judged on 40 held-out rows');
  expect(laps.map(({ method }) => method)).toEqual(['random', 'rs2', ...methods]);
  expect(laps.map(({ points }) => points.at(-1).steps)).toEqual([...Array(5).fill(32), 128]);
  expect(new Set(laps.map(({ points }) => points[0].value)).size).toBe(1);
  for (const { points, selectionSeconds } of laps) {
    const seconds = points.map((point) => point.seconds);
    expect(seconds).toHaveLength(16);
    expect(seconds).toEqual(seconds.toSorted((a, b) => a - b));
    expect(selectionSeconds).toBeGreaterThan(0);
  }
  const [random, rs2, all] = [laps[0], laps[1], laps.at(-1)];
  expect([random, rs2, all].map(({ distinctRows }) => distinctRows)).toEqual([40, 160, 160]);
  expect(rs2.points[0].value).toBeLessThan(70);
  expect(rs2.points.at(-1).value).toBeGreaterThan(95);
});

test('with ACS, every schedule distils one low-bit student, and is judged by its accuracy', async () => {
  const curation = await openBlobs({ noise: 0.3, classes: 8, width: 8 });
  const distilled = (bits) => {
    const methods = ['srs', 'selective-backprop', 'mcl', 'acs'];
    const parameters = {
      acs: { bits },
      srs: { adaptive: true },
      'selective-backprop': { rule: 'matching' },
    };
    const asked = { ...request, epochs: 4, methods, parameters };
    return curation.experiment({ kind: 'race', request: asked }, new Job());
  };
  const [two, eight] = [await distilled(2), await distilled(8)];
  for (const { setting, trials } of [two, eight]) {
    const { bits, teacherAccuracy, untrainedAccuracy } = setting.student;
    expect(trials.map(({ curve }) => curve[0].value)).toEqual(Array(7).fill(untrainedAccuracy));
    expect(setting.basis).toContain(`scores ${teacherAccuracy.toFixed(1)}%`);
    expect(measureOf('accuracy', setting).title).toBe(`${bits}-bit accuracy`);
  }
  expect(two.setting.student.untrainedAccuracy).not.toBe(two.setting.student.teacherAccuracy);
  const { teacherAccuracy, untrainedAccuracy } = eight.setting.student;
  expect(untrainedAccuracy).toBe(teacherAccuracy);
});

test('text without labels trains the language model, and is judged by perplexity', async () => {
  const lines = Array.from({ length: 40 }, (_, at) =>
    JSON.stringify({
      instruction: `What is ${at} plus one?`,
      output: `The answer to that is ${at + 1}.`,
    }),
  );
  const curation = await open({ 'sums.jsonl': lines.join('\n') });
  const methods = ['srs', 'selective-backprop'];
  const { measure, laps } = await curation.race({ ...request, epochs: 3, methods }, new Job());
  expect(measure).toBe('perplexity');
  expect(laps).toHaveLength(5);
  for (const { points } of laps) expect(points.at(-1).value).toBeLessThan(points[0].value);
});

test('a race needs something to train', async () => {
  const curation = await open({ 'x.npy': npyOf(blobs({ count: 20 }).rows) });
  await expect(curation.race(request, new Job())).rejects.toThrow('x.npy: a race trains a model');
});
