import { expect, test } from 'vitest';
import { Random } from '../compute/random.ts';
import { blobs, npyOf, openRows, writeFiles } from '../curation.fixture.ts';
import { writeRecording } from './recorded/recording.fixture.ts';
import { range } from './recorded/worked.fixture.ts';

const [COUNT, CLASSES] = [600, 10];
const random = new Random(2);
const clean = blobs({ count: COUNT, classes: CLASSES, width: CLASSES, noise: 0 });

/** Nearly even logits: the last layer's first biases, and what it has `learnt` of the true class. */
function unsure(truth: number[], learnt: number): number[][] {
  return truth.map((own) =>
    range(CLASSES).map(
      (each) => 0.03 * each + learnt * Number(each === own) + 0.02 * random.normal(),
    ),
  );
}

const sources = {
  dynamics: (logits: number[][], labels: number[]) =>
    writeRecording({ rows: COUNT, epochs: 3, labels, logits: (_, row) => logits[row] }),
  probabilities: (logits: number[][]) => writeFiles({ 'p.npy': npyOf(logits) })[0],
};

test.each([
  ['dynamics', 'telling'],
  ['dynamics', 'untelling'],
  ['probabilities', 'telling'],
])('%s of a model that has hardly trained accuse no label, on %s features', async (name, kind) => {
  const rows = kind === 'telling' ? clean.rows : clean.rows.map(() => [random.normal()]);
  const request = { [name]: sources[name](unsure(clean.truth, 0.02), clean.labels) };
  const { labels } = await (await openRows(rows, clean.labels)).audit(request);
  expect(labels).toMatchObject({ evidence: 'none', issues: [], noiseRate: null });
  expect(labels.warnings.join(' ')).toContain('Train it for longer.');
});

test('an unsure model may doubt most labels where the proxy does too', async () => {
  const { rows, labels, truth, wrong } = blobs({
    count: COUNT,
    classes: CLASSES,
    width: CLASSES,
    noise: 0.6,
  });
  const dynamics = sources.dynamics(unsure(truth, 1), labels);
  const { issues } = (await (await openRows(rows, labels)).audit({ dynamics })).labels;
  expect(issues.length).toBeGreaterThan(COUNT / 2);
  expect(issues.filter(({ row }) => wrong[row]).length).toBeGreaterThan(0.95 * issues.length);
});
