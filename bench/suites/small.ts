import { writeFileSync } from 'node:fs';
import { basename, delimiter } from 'node:path';
import { UNLABELLED } from '../../protocol/dataset/dataset.ts';
import { estimateOf } from '../../protocol/experiment/verdict.ts';
import { Job } from '../../worker/compute/job.ts';
import { spans } from '../../worker/compute/matrix.ts';
import { joinRows, positions } from '../../worker/compute/order.ts';
import { Random } from '../../worker/compute/random.ts';
import type { Curation } from '../../worker/curation.ts';
import { narrowed } from '../../worker/features/pool.ts';
import { encodeNpy } from '../../worker/formats/npy-write.ts';
import { banking77, benchSet, fashion, madeSet, scratch } from '../data.ts';
import { encodedBanking77 } from '../encoded-banking77.ts';
import * as engine from '../labelling-engine.ts';
import { python } from '../processes.ts';
import { printTable } from '../report.ts';

/** Numbers of labels, each with how many draws of them are averaged. */
const SIZES = [
  [50, 3],
  [200, 2],
  [1000, 1],
];
const TEST_ROWS = { fewest: 150, most: 1000 };
/** One for each of the peer's folds. */
const FEWEST_POSITIVES = 3;
const CALIBRATION_BINS = 5;

interface SmallSet {
  name: string;
  path: string;
  labelsFile?: string;
  byAuc?: boolean;
}

interface Draw {
  train: Int32Array;
  test: Int32Array;
  seed: number;
}

interface Claim {
  confidence: number;
  isRight: boolean;
}

function smallSet(name: string, maker: string, ...words: string[]): SmallSet {
  const { folder, features, labels } = benchSet(scratch(`small-${name.replace(/\W+/g, '-')}`));
  python('small', maker, folder, ...words);
  return { name, path: features, labelsFile: labels(0) };
}

/** `SMALL_SETS` lists further folders, each with an x.npy and its labels in y0.npy. */
function sets(): SmallSet[] {
  const [intents, encoded] = [scratch('intents.csv'), encodedBanking77()];
  if (banking77) python('small', 'intents', intents, banking77);
  const further = process.env.SMALL_SETS?.split(delimiter) ?? [];
  return [
    ...(banking77 ? [{ name: 'Banking77, 12 intents, built-in', path: intents }] : []),
    ...(encoded ? [smallSet('Banking77, encoder', 'sample', encoded.folder)] : []),
    smallSet('Fashion', 'sample', fashion().folder),
    smallSet('Breast cancer table', 'sample', madeSet('cancer', 'bundled', 'breast_cancer').folder),
    smallSet('Made table, weak signal', 'table', '0.6', '-0.5'),
    { ...smallSet('Made table, 6% positive (AUC)', 'table', '1', '-4.2'), byAuc: true },
    ...further.map((folder) => smallSet(basename(folder), 'sample', folder)),
  ];
}

function percentRight(claims: Claim[]): number {
  return (100 * claims.filter(({ isRight }) => isRight).length) / claims.length;
}

/** The expected calibration error in points, over bins of equal size. */
function calibrationError(claims: Claim[]): number {
  const rising = claims.toSorted((a, b) => a.confidence - b.confidence);
  const gaps = spans(rising.length, Math.ceil(rising.length / CALIBRATION_BINS)).map(
    ({ start, end }) =>
      rising.slice(start, end).reduce((sum, own) => sum + own.confidence - Number(own.isRight), 0),
  );
  return (100 * gaps.reduce((sum, gap) => sum + Math.abs(gap), 0)) / claims.length;
}

async function learnerScores(
  { workspace }: Curation,
  draw: Draw,
  byAuc = false,
): Promise<number[]> {
  const [pool, heldOut] = [draw.train, draw.test].map((rows) =>
    narrowed(workspace.edited.whole, rows),
  );
  const context = { ...workspace.services, pool, seed: draw.seed, job: new Job() };
  const scores = (['linear', 'mlp'] as const).map(async (learner) => {
    const judge = await engine.accuracyJudge(context, heldOut, learner, byAuc);
    const { values } = await judge({ rows: positions(pool.size) }, draw.seed);
    return values[byAuc ? 'auc' : 'accuracy'] ?? NaN;
  });
  return Promise.all(scores);
}

/** The test rows' labels are hidden, and then guessed by the proxy and, on the first draw, Dash. */
async function labellingScores(
  { workspace }: Curation,
  { train, test, seed }: Draw,
): Promise<number[]> {
  const [{ edited, services }, job] = [workspace, new Job()];
  const rows = joinRows([train, test]).sort();
  const truth = narrowed(edited.whole, rows);
  const isKnown = new Set(train);
  const known = positions(rows.length).filter((at) => isKnown.has(rows[at]));
  const hidden = positions(rows.length).filter((at) => !isKnown.has(rows[at]));
  const pool = engine.revealing(truth, known);

  const likeliest = await engine.likeliestClasses({ ...services, pool, seed, job }, hidden, 1);
  const guesses = likeliest.map(([{ label, probability }], at) => {
    return { confidence: probability, isRight: label === truth.target.labels[hidden[at]] };
  });
  const ofProxy = [percentRight(guesses), calibrationError(guesses)];
  if (seed > 0) return ofProxy;
  const partly = new engine.Edited({ ...edited.original, whole: pool });
  const proposed = await engine.pseudoLabels({ edited: partly, services }, { seed }, job);
  const pseudo = [...hidden].flatMap((at) => {
    const row = pool.sourceRows[at];
    const [label, confidence] = [proposed.labels[row], proposed.confidences[row]];
    return label === UNLABELLED ? [] : { confidence, isRight: label === truth.target.labels[at] };
  });
  return [...ofProxy, percentRight(pseudo), calibrationError(pseudo)];
}

function peerScores({ workspace }: Curation, draws: Draw[], byAuc = false): number[] {
  const { features: store, size, target } = workspace.edited.whole;
  const [features, { labels }] = [store.take(positions(size)), target];
  const [matrix, plan] = [scratch('small-features.npy'), scratch('small-trials.json')];
  writeFileSync(matrix, encodeNpy(features.data.slice(), [features.rows, features.columns]));
  const trials = draws.map(({ train, test }) => ({ train: [...train], test: [...test] }));
  writeFileSync(plan, JSON.stringify({ labels: [...labels], trials, byAuc }));
  return python<number[]>('small', 'peer', matrix, plan);
}

async function rowsOf({ name, path, labelsFile, byAuc }: SmallSet): Promise<string[][]> {
  const curation = await engine.openDataset(path, { labelsFile, cache: false });
  const {
    size,
    target: { labels },
  } = curation.workspace.edited.whole;
  const groups = SIZES.filter(([count]) => count + TEST_ROWS.fewest <= size).map(([count, times]) =>
    Array.from({ length: times }, (_, seed): Draw => {
      const [random, order] = [new Random(count + seed), positions(size)];
      do random.shuffle(order);
      while (
        byAuc &&
        order.slice(0, count).filter((row) => labels[row] > 0).length < FEWEST_POSITIVES
      );
      const [train, test] = [order.slice(0, count), order.slice(count, count + TEST_ROWS.most)];
      return { train: train.sort(), test: test.sort(), seed };
    }),
  );
  const peers = peerScores(curation, groups.flat(), byAuc);
  const rows: string[][] = [];
  for (const draws of groups) {
    const trials = peers.splice(0, draws.length).map(async (peer, at) => {
      const learnt = await learnerScores(curation, draws[at], byAuc);
      return [peer, ...learnt, ...(await labellingScores(curation, draws[at]))];
    });
    const figures = await Promise.all(trials);
    const means = figures[0].map(
      (_, at) => estimateOf(figures.flatMap((own) => own[at] ?? [])).mean,
    );
    rows.push([name, String(draws[0].train.length), ...means.map((mean) => mean.toFixed(1))]);
  }
  curation.close();
  return rows;
}

/** Every learner on a few labels, beside a tuned logistic regression on the same features. */
export async function small(): Promise<void> {
  const learners = ['scikit-learn', 'Linear', 'MLP'];
  const labelling = ['Proxy', 'Its ECE', 'Pseudo-labels', 'Their ECE'];
  const header = ['Data', 'Labels', ...learners, ...labelling];
  for (const set of sets()) printTable(header, await rowsOf(set));
}
