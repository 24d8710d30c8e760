import type { Matrix } from '../../compute/matrix.ts';
import { joinRows, otherRows, positions, rowsWhere } from '../../compute/order.ts';
import { Random, seedFor } from '../../compute/random.ts';
import { defineTask, type TaskContext } from '../../compute/task.ts';
import { contrastOf } from '../../features/strata/label-groups.ts';
import type { Contrast } from '../../features/strata/strata.ts';
import { trainSphere, type SphereTraining } from '../../models/hypersphere.ts';
import { remember, type Context } from '../../signals/signal.ts';
import { workingFeatures } from '../../signals/working-features.ts';

export interface SphereSettings {
  hidden: number;
  /** Null: by the size of the class. */
  steps: number | null;
  learningRate: number;
  /** auto, always or never. */
  crossFit: string;
}

/** What one class's network makes of the rows. */
export interface ClassDistances {
  /** The rows that belong in the sphere, ascending: those that have the class or the label. */
  rows: Int32Array;
  /** In step with `rows`. */
  members: Float32Array;
  /** For a sample of the rows that do not belong in it, ascending. */
  outsiders: Float32Array;
}

/** Enough to know the false-positive rate to within a point. */
const MEASURED_OUTSIDERS = 5000;

/** With fewer, the network fits every row of the class, wrong labels included. */
const FEWEST_ROWS_PER_FEATURE = 2;
const LARGE_CLASS = 3200;
/** A network with more inputs learns single rows by heart sooner, and gets fewer passes in proportion. */
const PASSES = { most: 10, upToFeatures: 128 };

/**
 * A few passes over the class, within bounds: much more, and the network learns wrong labels.
 * A large class takes steps of twice the size, since a step's cost is mostly overhead.
 */
function scheduleFor(
  members: number,
  { steps, learningRate, features }: ClassInput,
): Pick<SphereTraining, 'steps' | 'halfBatch' | 'learningRate'> {
  const stride = members > LARGE_CLASS ? 2 : 1;
  const halfBatch = 64 * stride;
  const passes = PASSES.most * Math.min(1, PASSES.upToFeatures / features.columns);
  return {
    steps: steps ?? Math.min(500, Math.max(100, Math.round((passes * members) / halfBatch))),
    halfBatch,
    learningRate: learningRate * stride,
  };
}

interface ClassInput extends SphereSettings, Contrast {
  features: Matrix;
  seed: number;
}

async function measureClass(input: ClassInput, context: TaskContext): Promise<ClassDistances> {
  const { features, alike: members, near, seed } = input;
  const random = new Random(seed);
  const outsiders = otherRows(joinRows([members, near]).sort(), features.rows);
  const measured = random.sample(outsiders, MEASURED_OUTSIDERS);
  const both = joinRows([members, measured]);
  const distances = new Float32Array(both.length);

  // With cross-fitting, each half of the rows is measured by a network that never saw it.
  const isSmall = members.length < FEWEST_ROWS_PER_FEATURE * features.columns;
  const crossFit = input.crossFit === 'auto' ? isSmall : input.crossFit === 'always';
  const folds = crossFit && Math.min(members.length, outsiders.length) >= 2 ? 2 : 1;
  const foldOf = new Uint8Array(features.rows);
  if (folds > 1) {
    for (const rows of [members, outsiders]) {
      random.shuffle(rows.slice()).forEach((row, at) => (foldOf[row] = at % folds));
    }
  }
  for (let fold = 0; fold < folds && members.length > 0; fold++) {
    const taught = (rows: Int32Array): Int32Array =>
      folds === 1 ? rows : rowsWhere(rows, (row) => foldOf[row] !== fold);
    const schedule = scheduleFor(taught(members).length, input);
    const distanceOf = await trainSphere(
      {
        ...input,
        members: taught(members),
        outsiders: taught(outsiders),
        ...schedule,
        seed: seed + fold + 1,
      },
      context,
    );
    const due = rowsWhere(positions(both.length), (at) => foldOf[both[at]] === fold);
    const found = await distanceOf(due.map((at) => both[at]));
    due.forEach((at, position) => (distances[at] = found[position]));
  }
  return {
    rows: members,
    members: distances.slice(0, members.length),
    outsiders: distances.slice(members.length).sort(),
  };
}

const measure = defineTask(import.meta.url, 'measure-class', measureClass);

/** Trains a hypersphere network for each class, and measures the rows under it. */
export function classDistances(
  context: Context,
  settings: SphereSettings,
): Promise<ClassDistances[]> {
  const { pool, compute, job } = context;
  const key = { name: 'hyperspheres 4', parameters: settings };
  return remember(context, { ...key, uses: ['labels', 'seed'] }, async () => {
    const features = await workingFeatures(context);
    const inputs = pool.target.members.map((_, label) => ({
      ...settings,
      ...contrastOf(pool.target, label),
      features,
      seed: seedFor(context.seed, 'sphere', label),
    }));
    return compute.map(measure, inputs, job, 'Fitting a sphere to each class');
  });
}
