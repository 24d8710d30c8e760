import type { Matrix } from '../../../compute/matrix.ts';
import { seedFor } from '../../../compute/random.ts';
import { quickShape } from '../../../models/quick-learner.ts';
import { rowSpacing } from '../../label-networks.ts';
import type { Context } from '../../signal.ts';
import { workingExamples } from '../../working-features.ts';
import { foldCount, foldsOf, networkOutputs } from '../fold-outputs.ts';

const BATCH_SIZE = 128;
const RATE = 8e-3;
/** Narrower rows get more steps, since each moves a hidden unit less. */
const AMPLE_COLUMNS = 64;
/** With more labels than this, most are rare, and take longer to learn. */
const FEW_LABELS = 30;
const EPOCHS = { usual: 10, fewest: 4 };
const STEPS = { fewest: 120, most: 6000 };
/** Beyond the fewest epochs, training goes on only while a fold's steps × first-layer weights stay below this. */
const MOST_WEIGHT_UPDATES = 3e7;
/** Of the spacing of the rows. It keeps a network from learning wrong labels by heart. */
const JITTER_SHARE = 0.8;

/** Each row's log odds of each label, from a network that never saw the row. */
export async function labelLogits(context: Context): Promise<Matrix> {
  const [examples, { pool, compute, job, seed }] = [await workingExamples(context), context];
  const folds = foldsOf(pool.size, foldCount(pool.size), seedFor(seed, 'sets'));
  const { inputs, hidden, outputs } = quickShape(examples);
  const [epoch, narrowness] = [
    folds[0].rows.length / BATCH_SIZE,
    Math.max(1, Math.sqrt(AMPLE_COLUMNS / inputs)),
  ];
  const affordable = Math.max(EPOCHS.fewest * epoch, MOST_WEIGHT_UPDATES / (hidden * inputs));
  const rarity = Math.max(1, Math.log(outputs) / Math.log(FEW_LABELS));
  const wanted = narrowness * rarity * Math.max(STEPS.fewest, EPOCHS.usual * epoch);
  const steps = Math.ceil(Math.min(wanted, affordable, STEPS.most));
  const spacing = await compute.run(
    rowSpacing,
    { features: examples.features, seed: seedFor(seed, 'spacing') },
    job,
  );
  const training = {
    examples,
    steps,
    batchSize: BATCH_SIZE,
    rate: RATE,
    jitter: JITTER_SHARE * spacing,
  };
  return networkOutputs(context, training, folds, 'Checking the labels');
}
