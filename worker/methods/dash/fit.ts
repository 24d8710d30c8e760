import { UNLABELLED } from '../../../protocol/dataset/dataset.ts';
import { takeRows, toShared } from '../../compute/matrix.ts';
import { joinRows, positions } from '../../compute/order.ts';
import type { Examples } from '../../models/classifier.ts';
import { neighbours } from '../../signals/neighbours.ts';
import { predictOutOfFold, probabilitiesOf, stepsFor } from '../../signals/out-of-fold.ts';
import { remember, type Context } from '../../signals/signal.ts';
import { workingFeatures } from '../../signals/working-features.ts';
import { meanLoss } from './ceiling.ts';
import { confidenceIn, type Confidence } from './confidence.ts';
import { trainDash, type DashConfig, type DashResult } from './train.ts';

const MOST_FOLDS = 5;
const FOLD_STEPS = { fewest: 60, most: 300 };
/** The value in the paper's second figure. */
const ASSUMED_LOSS = 1;
/** As many as the map uses, so that they are usually cached. */
const NEIGHBOURS = 14;

export interface Settings {
  decay: number;
  floor: number;
  temperature: number;
  dropout: number;
  blend: number;
}

export interface DashFit extends DashResult {
  /** The pool's class for each of the network's, which are only those that have a label. */
  classes: number[];
  /** In step with `rows`. */
  confidence: Confidence;
  labelledLoss: number;
  /** Of the cross-validation that measured that loss; 0 where it had to be assumed. */
  folds: number;
}

/** Out of fold, since a network fits a few labels so well that their own loss is under any floor. */
async function measureLoss(
  context: Context,
  { features, labels, classCount }: Examples,
  members: Int32Array[],
): Promise<Pick<DashFit, 'labelledLoss' | 'folds'>> {
  const folds = members.reduce((fewest, { length }) => Math.min(fewest, length), MOST_FOLDS);
  if (folds < 2) return { labelledLoss: ASSUMED_LOSS, folds: 0 };
  const rows = joinRows(members);
  const own = { features: takeRows(features, rows), labels: rows.map((row) => labels[row]) };
  const steps = Math.max(FOLD_STEPS.fewest, Math.min(FOLD_STEPS.most, stepsFor(10, rows.length)));
  const foldConfig = { folds, steps, seed: context.seed };
  const outOfFold = await predictOutOfFold(
    context,
    { ...own, classCount },
    foldConfig,
    'Testing the labels',
  );
  const probabilities = probabilitiesOf(outOfFold, 1);
  const ofLabel = Array.from(positions(rows.length), (row) => probabilities[row * outOfFold.width]);
  return { labelledLoss: meanLoss(ofLabel), folds };
}

/** The pool's rows under the network's classes, which are only those that have a label. */
async function taught(
  context: Context,
): Promise<{ classes: number[]; members: Int32Array[]; examples: Examples }> {
  const { size, target } = context.pool;
  const classes = [...target.members.keys()].filter((label) => target.members[label].length > 0);
  const members = classes.map((label) => target.members[label]);
  const labels = toShared(new Int32Array(size).fill(UNLABELLED));
  members.forEach((rows, label) => rows.forEach((row) => (labels[row] = label)));
  const features = await workingFeatures(context);
  return { classes, members, examples: { features, labels, classCount: classes.length } };
}

/** The training whose ceiling falls from `labelledLoss`. */
export async function configOf(
  context: Context,
  { decay, floor, temperature, dropout, blend }: Settings,
  labelledLoss: number,
): Promise<DashConfig> {
  const { targetPool, seed } = context;
  const near = blend > 0 ? await neighbours(context, NEIGHBOURS) : undefined;
  return {
    examples: (await taught(context)).examples,
    schedule: { labelledLoss, decay, floor },
    temperature,
    perturbation: { dropout, blend, neighbours: near && { rows: near.rows, size: near.size } },
    queries: targetPool && (await workingFeatures(context, targetPool)),
    seed,
  };
}

/** Needs labels in two classes, and a row without one. `context.target` is only classified. */
export function fitDash(context: Context, settings: Settings): Promise<DashFit> {
  const { compute, job } = context;
  const { decay, floor, temperature, dropout, blend } = settings;
  const fit = async (): Promise<DashFit> => {
    const { classes, members, examples } = await taught(context);
    const { labelledLoss, folds } = await measureLoss(context, examples, members);
    const config = await configOf(context, settings, labelledLoss);
    const [outcome] = await compute.map(trainDash, [config], job, 'Training on pseudo-labels');
    const graph = config.perturbation.neighbours;
    const confidence = await confidenceIn(context, outcome.rows, outcome.verdicts.labels, graph);
    return { ...outcome, classes, confidence, labelledLoss, folds };
  };
  const parameters = [decay, floor, temperature, dropout, blend];
  return remember(context, { name: 'dash 3', uses: ['labels', 'seed', 'target'], parameters }, fit);
}
