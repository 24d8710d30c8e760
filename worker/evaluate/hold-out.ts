import { UNLABELLED } from '../../protocol/dataset/dataset.ts';
import { InputError } from '../../protocol/errors.ts';
import type { SettingFacts } from '../../protocol/experiment/experiment.ts';
import { counted } from '../../protocol/words.ts';
import { otherRows, positions, rowsWhere } from '../compute/order.ts';
import { Random, seedFor } from '../compute/random.ts';
import type { Edited } from '../features/edited.ts';
import { labelledPool, narrowed, relabelled, type Pool } from '../features/pool.ts';
import { strataFor, taskOf, valueTarget } from '../features/target.ts';
import { groupsOf } from './groups.ts';

const HELD_OUT_SHARE = 0.2;
const MOST_HELD_OUT = 20_000;
const FEWEST_ROWS = 10;

/** The rows that methods choose among, and the rows that their choices are judged on. */
export interface HoldOutSplit {
  training: Pool;
  validation: Pool | undefined;
  /** Its classes are the training pool's, and then those that only it has. */
  heldOut: Pool;
  usesTestSplit: boolean;
  labelled: boolean;
}

/** A trainer may bring its own test set, and then nothing is held out. */
export type TrainerSplit = Omit<HoldOutSplit, 'heldOut'> & { heldOut?: Pool };

/**
 * A fifth of the rows, in whole groups. It is drawn without a look at the labels, so that no label
 * in it can change which rows the methods are given.
 */
export function drawHoldOut(
  size: number,
  groupOf: (row: number) => string,
  seed: number,
): Int32Array {
  const numbers = new Map<string, number>();
  const sizes: number[] = [];
  const groups = positions(size).map((row) => {
    const name = groupOf(row);
    const group = numbers.get(name) ?? sizes.push(0) - 1;
    if (name) numbers.set(name, group);
    sizes[group]++;
    return group;
  });
  const order = new Random(seedFor(seed, 'hold-out')).shuffle(positions(sizes.length));
  const isDrawn = new Uint8Array(sizes.length);
  let wanted = Math.min(MOST_HELD_OUT, Math.round(HELD_OUT_SHARE * size));
  // One group always stays to train on.
  for (const group of order.subarray(1)) {
    if (wanted <= 0) break;
    isDrawn[group] = 1;
    wanted -= sizes[group];
  }
  return rowsWhere(positions(size), (row) => isDrawn[groups[row]] === 1);
}

/** The pool under the given class names. A class that is not among them counts as no label. */
function underClasses(pool: Pool, classNames: string[]): Pool {
  const numberOf = new Map(classNames.map((name, label) => [name, label]));
  const labels = pool.target.labels.map(
    (label) => numberOf.get(pool.target.classNames[label]) ?? UNLABELLED,
  );
  return relabelled(pool, labels, classNames);
}

function classesIn({ target: { classNames, members } }: Pool): string[] {
  return classNames.filter((_, label) => members[label].length > 0);
}

/** Boxes can be judged even where every picture has the same classes. */
function hasLabels(pool: Pool): boolean {
  return classesIn(pool).length > (taskOf(pool.target) === 'detection' ? 0 : 1);
}

type Pools = Pick<HoldOutSplit, 'training' | 'validation' | 'heldOut'>;

/** Even the list of classes, or the strata, come from the training rows alone. */
function withTrainingClasses({ training, validation, heldOut }: Pools): Pools {
  const { values } = training.target;
  if (values) {
    const strata = strataFor(values);
    const placed = (pool: Pool): Pool => ({
      ...pool,
      target: valueTarget(pool.target.values as typeof values, strata),
    });
    return {
      training: labelledPool(placed(training)),
      validation: validation && placed(validation),
      heldOut: labelledPool(placed(heldOut)),
    };
  }
  const known = classesIn(training);
  return {
    training: labelledPool(underClasses(training, known)),
    validation: validation && underClasses(validation, known),
    heldOut: labelledPool(underClasses(heldOut, [...new Set([...known, ...classesIn(heldOut)])])),
  };
}

/** `groupOf` gives a source row's group, or '' for none. */
export function splitForEvaluation(
  edited: Edited,
  seed: number,
  groupOf = groupsOf(edited.dataset),
): HoldOutSplit {
  const [{ name }, all] = [edited.dataset.sources, edited.training];
  const labelled = hasLabels(all);
  const test = edited.split('test');
  const usesTestSplit = test !== undefined && (!labelled || classesIn(test).length > 0);
  if (all.size < FEWEST_ROWS) {
    throw new InputError(
      `${name}: a comparison needs at least ${FEWEST_ROWS} usable training rows, and there ${all.size === 1 ? 'is' : 'are'} ${counted(all.size, 'row')}.`,
    );
  }
  const drawn = usesTestSplit
    ? undefined
    : drawHoldOut(all.size, (row) => groupOf(all.sourceRows[row]), seed);
  const [training, heldOut] = drawn
    ? [narrowed(all, otherRows(drawn, all.size)), narrowed(all, drawn)]
    : [all, test as Pool];
  const pools = { training, validation: edited.split('validation'), heldOut };
  const holdOutSplit = labelled ? withTrainingClasses(pools) : pools;
  if (holdOutSplit.heldOut.size === 0 || (labelled && !hasLabels(holdOutSplit.training))) {
    throw new InputError(
      `${name}: there are too few labelled rows, or groups, to hold some out and still train on two ${all.target.values ? 'different labels' : 'classes'}.`,
    );
  }
  return { ...holdOutSplit, usesTestSplit, labelled };
}

/** Methods choose among all the training rows, or where there are classes, all that have one. */
export function splitForTrainer(edited: Edited): TrainerSplit {
  const [labelled, heldOut] = [hasLabels(edited.training), edited.split('test')];
  return {
    training: labelled ? labelledPool(edited.training) : edited.training,
    validation: edited.split('validation'),
    heldOut,
    usesTestSplit: heldOut !== undefined,
    labelled,
  };
}

/** What an experiment's setting says of its split. */
export function factsOf(
  { dataset }: Edited,
  { training, heldOut, usesTestSplit }: TrainerSplit,
): Omit<SettingFacts, 'methods' | 'measures'> {
  const rows = { trainingRows: training.size, heldOutRows: heldOut?.size ?? 0, corruptedRows: 0 };
  const task = training.target.values && { task: taskOf(training.target) };
  return { dataset: dataset.sources.name, ...task, ...rows, usesTestSplit };
}
