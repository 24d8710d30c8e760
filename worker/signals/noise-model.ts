import { groupRows, positions, sortedBy } from '../compute/order.ts';
import { favouriteSlot, probabilitiesOf, type Opinions } from './out-of-fold.ts';

/** The share of each predicted class, surest first, whose prediction is taken for the truth. */
const SURE_SHARE = 1 / 3;
/** A class's own mix-ups count for as much as the overall rate once it has this many rows. */
const PRIOR_ROWS = 20;
const CALIBRATION_ROWS = 5000;
const SHARPNESSES = Array.from({ length: 15 }, (_, at) => 2 ** (at / 3 - 2.33));
const REFINEMENTS = 2;
const NEGLIGIBLE = 1e-3;

/** Tallies of true class against label. Sparse, since most pairs of classes are never mixed up. */
class MixUps {
  private readonly pairs = new Map<number, number>();
  private readonly totals: Float64Array;

  constructor(classCount: number) {
    this.totals = new Float64Array(classCount);
  }

  add(truth: number, label: number, weight: number): void {
    const pair = truth * this.totals.length + label;
    this.pairs.set(pair, (this.pairs.get(pair) ?? 0) + weight);
    this.totals[truth] += weight;
  }

  /** P(the row's label | the slot's class is true), drawn towards noise that is spread evenly. */
  likelihoods({ width, classes }: Opinions): Float32Array {
    const { pairs, totals } = this;
    const count = totals.length;
    const all = totals.reduce((sum, total) => sum + total, 0);
    const right = totals.reduce((sum, _, own) => sum + (pairs.get(own * count + own) ?? 0), 0);
    const rate = (all - right + 0.5) / (all + 1);
    const prior = Math.max(PRIOR_ROWS, count);
    const likelihoods = new Float32Array(classes.length);
    for (let slot = 0; slot < classes.length; slot++) {
      const [truth, label] = [classes[slot], classes[slot - (slot % width)]];
      const even = truth === label ? 1 - rate : rate / (count - 1);
      const seen = pairs.get(truth * count + label) ?? 0;
      likelihoods[slot] = (seen + prior * even) / (totals[truth] + prior);
    }
    return likelihoods;
  }
}

/** Each array is by slot, as the opinions are. */
export interface NoiseModel {
  opinions: Opinions;
  /** P(class | features), calibrated. */
  probabilities: Float32Array;
  /** P(label | class). */
  likelihoods: Float32Array;
  /** P(class | features, label). */
  posterior: Float32Array;
  /** The mean of log P(label | features): higher for a better network. */
  evidence: number;
}

/** Where the network is surest, a label that disagrees with it is a wrong label. */
function mixUpsOfSureRows(opinions: Opinions, classCount: number): MixUps {
  const { width, classes } = opinions;
  const rows = positions(classes.length / width);
  const probabilities = probabilitiesOf(opinions, 1);
  const predicted = rows.map((row) => classes[favouriteSlot(opinions, row)]);
  const doubt = new Float32Array(rows).map(
    (_, row) => -probabilities[favouriteSlot(opinions, row)],
  );
  const mixUps = new MixUps(classCount);
  groupRows(rows, predicted, classCount).forEach((group, truth) => {
    const sure = sortedBy(group, doubt).subarray(0, Math.ceil(SURE_SHARE * group.length));
    for (const row of sure) mixUps.add(truth, classes[row * width], 1);
  });
  return mixUps;
}

function expectedMixUps({ opinions, posterior }: NoiseModel, classCount: number): MixUps {
  const { width, classes } = opinions;
  const mixUps = new MixUps(classCount);
  for (let slot = 0; slot < classes.length; slot++) {
    if (posterior[slot] < NEGLIGIBLE) continue;
    mixUps.add(classes[slot], classes[slot - (slot % width)], posterior[slot]);
  }
  return mixUps;
}

function applyBayes(opinions: Opinions, likelihoods: Float32Array, sharpness: number): NoiseModel {
  const { width } = opinions;
  const probabilities = probabilitiesOf(opinions, sharpness);
  const posterior = new Float32Array(probabilities.length);
  let evidence = 0;
  for (let first = 0; first < posterior.length; first += width) {
    let total = 0;
    for (let slot = first; slot < first + width; slot++) {
      total += posterior[slot] = probabilities[slot] * likelihoods[slot];
    }
    for (let slot = first; slot < first + width; slot++) posterior[slot] /= total;
    evidence += (Math.log(total) * width) / posterior.length;
  }
  return { opinions, probabilities, likelihoods, posterior, evidence };
}

/** The sharpness under which the labels are likeliest, judged on evenly spaced rows. */
function bestSharpness(opinions: Opinions, likelihoods: Float32Array): number {
  const { width, logits } = opinions;
  const stride = Math.max(1, logits.length / width / CALIBRATION_ROWS);
  const thinned = (values: Float32Array): Float32Array =>
    new Float32Array(width * Math.floor(logits.length / width / stride)).map(
      (_, slot) => values[Math.floor(Math.floor(slot / width) * stride) * width + (slot % width)],
    );
  const [sample, sampled] = [{ ...opinions, logits: thinned(logits) }, thinned(likelihoods)];
  const evidence = SHARPNESSES.map((each) => applyBayes(sample, sampled, each).evidence);
  return SHARPNESSES[evidence.indexOf(Math.max(...evidence))];
}

/**
 * Explains the labels as true classes passed through class-to-class noise. The noise is read off
 * the surest rows, then refined by expectation-maximisation.
 */
export function fitNoiseModel(opinions: Opinions, classCount: number): NoiseModel {
  const under = (mixUps: MixUps): NoiseModel => {
    const likelihoods = mixUps.likelihoods(opinions);
    return applyBayes(opinions, likelihoods, bestSharpness(opinions, likelihoods));
  };
  let model = under(mixUpsOfSureRows(opinions, classCount));
  for (let round = 0; round < REFINEMENTS; round++)
    model = under(expectedMixUps(model, classCount));
  return model;
}
