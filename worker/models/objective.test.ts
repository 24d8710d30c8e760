import { expect, test } from 'vitest';
import { createMatrix } from '../compute/matrix.ts';
import { positions } from '../compute/order.ts';
import { work } from '../curation.fixture.ts';
import { valueTarget } from '../features/target.ts';
import { prices, tagged, TAGS } from '../tasks.fixture.ts';
import { learners, trainAndPredict } from './learner.ts';
import { objectiveOf } from './objective.ts';
import { wantedOf } from './wanted.ts';

async function meanLosses({ rows }, values, weights) {
  const [{ labels, classNames }, { compute, job }] = [valueTarget(values), work()];
  const features = createMatrix(rows.length, 4, rows.flat());
  const examples = { features, labels, classCount: classNames.length, wanted: wantedOf(values) };
  const [taught, unseen] = [positions(300), positions(400).slice(300)];
  const training = { ...learners.mlp, examples, rows: taught, weights, seed: 1 };
  const query = { ...training, queries: features, queryRows: unseen };
  const outputs = await compute.run(trainAndPredict, query, job);
  const losses = objectiveOf(examples).losses(outputs, unseen);
  return losses.reduce((sum, loss) => sum + loss) / unseen.length;
}

test('the learner fits a number, and passes over rows of no weight', async () => {
  const data = prices();
  const numbers = Float64Array.from(data.labels, (own, row) => (row < 100 ? 2000 - own : own));
  const weights = Float32Array.from(positions(300), (row) => Number(row >= 100));
  const values = { task: 'regression', numbers };
  expect(await meanLosses(data, values, weights)).toBeLessThan(0.05);
  expect(await meanLosses(data, values)).toBeGreaterThan(0.1);
});

test('the learner fits a set of labels', async () => {
  const data = tagged();
  const sets = data.labels.map((own) => own.map((tag) => TAGS.indexOf(tag)));
  const values = { task: 'multi-label', names: TAGS, sets, ofRow: positions(400) };
  // Guessing by the labels' shares loses about 2.2.
  expect(await meanLosses(data, values)).toBeLessThan(0.3);
});
