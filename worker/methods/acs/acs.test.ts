import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { CpuDevice } from '../../compute/cpu-device.ts';
import { Job } from '../../compute/job.ts';
import { positions } from '../../compute/order.ts';
import { blobs, npyOf, openRows, writeFiles } from '../../curation.fixture.ts';
import { Student } from '../../models/student.ts';
import { workingExamples } from '../../signals/working-features.ts';
import { rateAt } from '../schedule/plan.ts';
import { listsOf, near, openBlobs, scheduleOf } from '../schedule/schedule.fixture.ts';
import { teacherOf } from '../schedule/teacher.ts';
import { blankSnapshot, highest, mixed, mixes, scoreRow } from './scores.ts';
import { snapshotOf } from './student.ts';

const student = [
  [0.1, 0.8, 0.1],
  [0.6, 0.3, 0.1],
  [0.4, 0.35, 0.25],
  [0.9, 0.05, 0.05],
];
const teacher = [
  [0.1, 0.8, 0.1],
  [0.98, 0.01, 0.01],
  [0.55, 0.25, 0.2],
  [0.9, 0.05, 0.05],
];
/** Two rows that both models get right, so that all three classes exist. */
const sure = [
  [0, 1, 0],
  [0, 0, 1],
];
const sixRows = () => openRows(blobs({ count: 6 }).rows, [0, 0, 0, 0, 1, 2]);
const sorted = (schedule) => listsOf(schedule).map((rows) => rows.sort().join());

test('both scores are unsquared distances between probabilities', () => {
  const snapshot = blankSnapshot(4);
  student.forEach((own, row) => scoreRow(snapshot, row, 0, own, teacher[row]));
  expect([...snapshot.errors]).toEqual(near([1.208305, 0.509902, 0.738241, 0.122474]));
  expect([...snapshot.disagreements]).toEqual(near([0, 0.486415, 0.187083, 0]));
  expect([...mixed(snapshot, mixes.cosine(0.8))]).toEqual(
    near([0.373387, 0.493673, 0.3574, 0.037847]),
  );
  expect([60, 80].map((epoch) => mixes.cosine(epoch / 120))).toEqual(near([0.707107, 0.5]));
});

test('choosing by class keeps a class that one cut would empty', () => {
  const scores = Float32Array.of(4, 3, 1, 1);
  expect([...highest(scores, 2)]).toEqual([0, 1]);
  expect([...highest(scores, 2, [Int32Array.of(0, 1), Int32Array.of(2, 3)])]).toEqual([0, 2]);
});

test('imported probabilities move from errors to disagreement, and a changed file is read again', async () => {
  const [taught, own] = writeFiles({
    'teacher.csv': ['p_2,p_1,p_0', ...[...teacher, ...sure].map((row) => row.toReversed())].join(
      '\n',
    ),
    'student.npy': npyOf([...student, ...sure]),
  });
  const curation = await sixRows();
  const request = {
    budget: { count: 2 },
    epochs: 10,
    parameters: { teacher: taught, student: own, interval: 1 },
  };
  const epochs = sorted(await scheduleOf(curation, 'acs', request));
  expect([epochs[0], epochs[8], epochs[9]]).toEqual(['0,2', '0,1', '1,2']);

  writeFileSync(own, npyOf([...student, ...sure, ...teacher, ...sure.toReversed()]));
  expect(sorted(await scheduleOf(curation, 'acs', request)).slice(0, 2)).toEqual(['0,2', '4,5']);
});

test('files that do not fit are refused by name', async () => {
  const [whole, short, holed] = writeFiles({
    'whole.npy': npyOf([...teacher, ...sure]),
    'short.npy': npyOf(student),
    'holed.npy': npyOf([...student, [NaN, 1, 0], sure[1]]),
  });
  const curation = await sixRows();
  const using = (parameters) => scheduleOf(curation, 'acs', { parameters });
  await expect(using({ teacher: whole })).rejects.toThrow('both files');
  await expect(using({ teacher: short, student: whole })).rejects.toThrow(
    'short.npy: it has 4 rows',
  );
  await expect(using({ teacher: whole, student: short })).rejects.toThrow(
    'Give 6 for each model or snapshot',
  );
  await expect(using({ teacher: whole, student: holed })).rejects.toThrow('holed.npy, row 4');
});

test('a subset lasts for its interval, and is then replaced outright', async () => {
  const parameters = { interval: 10 };
  const epochs = sorted(
    await scheduleOf(await openBlobs({ noise: 0.2 }), 'acs', { epochs: 120, parameters }),
  );
  const changes = [...epochs.keys()].filter((epoch) => epochs[epoch] !== epochs[epoch - 1]);
  expect(changes).toEqual(Array.from({ length: 12 }, (_, at) => 10 * at));
});

test('the student nears its teacher and learns its step sizes, whatever the labels', async () => {
  const [{ workspace }, job] = [await openBlobs({ noise: 0.2 }), new Job()];
  const context = { ...workspace.services, pool: workspace.edited.training, seed: 0, job };
  const [teacher, examples] = [await teacherOf(context), await workingExamples(context)];
  const trained = async (labels, steps) => {
    const thread = { device: new CpuDevice(), job };
    const learner = new Student({ ...examples, labels }, thread, { teacher, bits: 2 });
    for (let step = 0; step < steps; step++)
      await learner.step(positions(200), undefined, rateAt(step, steps));
    return { scores: (await snapshotOf(learner)).disagreements, stepSizes: learner.stepSizes };
  };
  const total = ({ scores }) => scores.reduce((sum, value) => sum + value);
  const [before, after] = [await trained(examples.labels, 0), await trained(examples.labels, 100)];
  expect(total(after)).toBeLessThan(0.8 * total(before));
  for (const layer of [0, 1]) expect(after.stepSizes[layer]).not.toBe(before.stepSizes[layer]);
  expect(await trained(examples.labels.toReversed(), 100)).toEqual(after);
});
