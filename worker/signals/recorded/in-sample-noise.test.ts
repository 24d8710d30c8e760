import { expect, test } from 'vitest';
import { Random } from '../../compute/random.ts';
import { blobs, openRows } from '../../curation.fixture.ts';
import type { Curation } from '../../curation.ts';
import { learningLogits, writeRecording, type RecordingPlan } from './recording.fixture.ts';
import { range } from './worked.fixture.ts';

const { rows, labels, truth, wrong } = blobs({ noise: 0.2 });
const wrongCount = wrong.filter(Boolean).length;
const random = new Random(5);
const noise = (count: number, width: number) =>
  range(count).map(() => range(width).map(() => random.normal()));
const telling = await openRows(rows, labels);
const untelling = await openRows(noise(400, 8), labels);

const sureness = (row: number) => 2 + (row % 7) / 2;

/** A model that knows the true class, and that adds `bias(epoch)` to the label that it was shown. */
function run(bias: (epoch: number) => number, plan: Partial<RecordingPlan> = {}): string {
  const jitter = noise(400, 4);
  const logits = (epoch: number, row: number) =>
    jitter[row].map(
      (own, each) =>
        0.3 * own +
        sureness(row) * Number(each === truth[row]) +
        bias(epoch) * Number(each === labels[row]),
    );
  return writeRecording({ rows: 400, epochs: 12, labels, logits, ...plan });
}

async function audited(curation: Curation, dynamics: string) {
  const { labels: found } = await curation.audit({ dynamics });
  const hits = found.issues.filter(({ row, suggested }) => wrong[row] && suggested === truth[row]);
  const f1 = (2 * hits.length) / (found.issues.length + wrongCount);
  return { ...found, f1, said: found.warnings.join(' ') };
}

test('epochs that have learnt the wrong labels by heart do not hide them', async () => {
  const { f1, said } = await audited(
    untelling,
    run((epoch) => (epoch < 3 ? 0 : 12)),
  );
  expect(f1).toBeGreaterThan(0.95);
  expect(said).toContain('more may be wrong than are listed');
});

test('a run that backs every label still ranks the rows, and the proxy tells how many are wrong', async () => {
  const { f1, noiseRate, said } = await audited(
    telling,
    run(() => 6),
  );
  expect(f1).toBeGreaterThan(0.9);
  expect(noiseRate).toBeCloseTo(wrongCount / 400, 1);
  expect(said).toContain("Winnow's proxy, which predicts each row unseen, tells how many");
});

test('a run that backs every label does not vouch for them', async () => {
  const { evidence, issues, noiseRate, said } = await audited(
    untelling,
    run(() => 12),
  );
  expect({ evidence, issues, noiseRate }).toEqual({
    evidence: 'none',
    issues: [],
    noiseRate: null,
  });
  expect(said).toContain('cannot show that none is wrong');
});

test("a run whose doubts are its own accuses no one on the proxy's count", async () => {
  const jitter = noise(400, 4);
  const logits = (_: number, row: number) =>
    jitter[row].map((own, each) => own + 6 * Number(each === labels[row]));
  const { evidence, issues } = await audited(
    telling,
    run(() => 0, { logits }),
  );
  expect(issues.length).toBeLessThan(wrongCount / 8);
  expect(evidence).toBe('weak');
});

test.each([40, 16])('names the true class among 40, with %i of them recorded', async (topK) => {
  const actual = range(1200).map((row) => row % 40);
  const given = actual.map((label, row) =>
    row % 11 === 0 ? (label + 1 + (row % 37)) % 40 : label,
  );
  const jitter = noise(1200, 40);
  const logits = (_: number, row: number) =>
    jitter[row].map((own, each) => own + (5 + sureness(row)) * Number(each === actual[row]));
  const dynamics = writeRecording({ rows: 1200, epochs: 3, labels: given, logits, topK });
  const curation = await openRows(noise(1200, 4), given);
  const { issues } = (await curation.audit({ dynamics })).labels;
  const { classes } = curation.summary;
  const found = issues.map(({ row, suggested }) => [row, Number(classes[suggested].name)]);
  const planted = range(1200).flatMap((row) => (row % 11 === 0 ? [[row, actual[row]]] : []));
  expect(found.sort(([a], [b]) => a - b)).toEqual(planted);
});

test("Auto's gain says that the run saw the rows that it was measured on", async () => {
  const data = blobs({ noise: 0.4, count: 1800, width: 16, classes: 12 });
  const logits = learningLogits(data.truth, 12);
  const dynamics = writeRecording({ rows: 1800, epochs: 4, labels: data.labels, logits });
  const curation = await openRows(data.rows, data.labels);
  const run = { method: 'auto', budget: { count: 36 }, parameters: { dynamics } };
  const { explanation } = await curation.select(run);
  expect(explanation).toMatch(/beat random rows by .* Your model saw those rows/);
});
