import { tensor, type Program } from '../../compute/device.ts';
import { spans } from '../../compute/matrix.ts';
import { positions, sortedBy } from '../../compute/order.ts';
import { defineTask, type TaskContext } from '../../compute/task.ts';
import { votesOf, type Ballot } from '../../signals/committee.ts';
import { consensusOf, disagreementOf, snapped } from '../uncertainty/disagreement.ts';
import { entropyOf } from '../uncertainty/measures.ts';

/** A pair of rows costs a logarithm for each pair of classes, so beyond this most are pooled. */
const MOST_EXACT_CLASSES = 10;
const LIKELIEST_CLASSES = 5;
const BLOCK_PAIRS = 2048;

/** What the committee makes of a row's label. */
export interface Outlook {
  /** For each outcome, its probability under each model. */
  outcomes: Float64Array;
  /** Of the outcomes, and of all the classes. They differ only where classes are pooled. */
  outcomeEntropy: number;
  entropy: number;
  /** The probability of the likeliest class. */
  confidence: number;
  disagreement: number;
}

/** For a candidate, with each gain a mean over the targets. */
export interface Gains {
  /** The information that its label gives about a target's, in nats. */
  mell: number;
  /** The rise in the chance that a target's likeliest class is right. */
  mezl: number;
  disagreement: number;
  entropy: number;
}

/** How many of the outcomes are single classes, and how many there are with the pool of the rest. */
function outcomeCounts(classes: number): { named: number; width: number } {
  if (classes <= MOST_EXACT_CLASSES) return { named: classes, width: classes };
  return { named: LIKELIEST_CLASSES, width: LIKELIEST_CLASSES + 1 };
}

function outlookOf(votes: Float32Array, { models, classes }: Ballot): Outlook {
  const consensus = consensusOf(votes, classes);
  const { width } = outcomeCounts(classes);
  const ranking = sortedBy(positions(classes), consensus).reverse();
  const [outcomes, means] = [new Float64Array(width * models), new Float64Array(width)];
  for (let model = 0; model < models; model++) {
    // Float32 probabilities do not quite sum to 1, which would show as information.
    let total = 0;
    for (let at = 0; at < classes; at++) total += votes[model * classes + at];
    for (let rank = 0; rank < classes; rank++) {
      const outcome = Math.min(rank, width - 1);
      const probability = votes[model * classes + ranking[rank]] / total;
      outcomes[outcome * models + model] += probability;
      means[outcome] += probability / models;
    }
  }
  return {
    outcomes,
    outcomeEntropy: entropyOf(means),
    entropy: entropyOf(consensus),
    confidence: means[0],
    disagreement: disagreementOf(votes, consensus),
  };
}

async function outlooksOf(ballot: Ballot, { device, job }: TaskContext): Promise<Outlook[]> {
  const outlooks: Outlook[] = [];
  await votesOf(device, ballot, (votes) => {
    job.throwIfCancelled();
    outlooks.push(outlookOf(votes, ballot));
  });
  return outlooks;
}

const jointProgram: Program<'joints'> = {
  key: 'eer-joints',
  build(graph) {
    const [own, targets] = [graph.input('own', 'float64'), graph.input('targets', 'float64')];
    return { joints: own.timesTransposed(targets) };
  },
};

function stacked(outlooks: Outlook[]): Float64Array {
  const { length } = outlooks[0].outcomes;
  const stack = new Float64Array(outlooks.length * length);
  outlooks.forEach(({ outcomes }, at) => stack.set(outcomes, at * length));
  return stack;
}

/** The joint of two labels is Q(c, c') = the mean over the models of P(c) × P(c'). */
async function gainsOf(
  { ballot, targets }: { ballot: Ballot; targets: Outlook[] },
  context: TaskContext,
): Promise<Gains[]> {
  const { models } = ballot;
  const { named, width } = outcomeCounts(ballot.classes);
  const line = targets.length * width;
  const targetSide = tensor(
    stacked(targets).map((each) => each / models),
    line,
    models,
  );
  const meanOf = (name: 'outcomeEntropy' | 'confidence'): number =>
    targets.reduce((sum, target) => sum + target[name], 0) / targets.length;
  const [targetEntropy, targetConfidence] = [meanOf('outcomeEntropy'), meanOf('confidence')];

  const outlooks = await outlooksOf(ballot, context);
  const gains: Gains[] = [];
  for (const { start, end } of spans(outlooks.length, Math.ceil(BLOCK_PAIRS / targets.length))) {
    context.job.progress('', start / outlooks.length);
    const block = outlooks.slice(start, end);
    const own = tensor(stacked(block), block.length * width, models);
    const { joints } = await context.device.run(jointProgram, { own, targets: targetSide });
    block.forEach(({ outcomeEntropy, entropy, disagreement }, at) => {
      const joint = (joints.data as Float64Array).subarray(
        at * width * line,
        (at + 1) * width * line,
      );
      const jointEntropy = entropyOf(joint) / targets.length;
      const confidence = bestGuesses(joint, width, named) / targets.length;
      const mell = snapped(outcomeEntropy + targetEntropy - jointEntropy);
      gains.push({ mell, mezl: snapped(confidence - targetConfidence), disagreement, entropy });
    });
  }
  return gains;
}

/** Σ over the answers and the targets of the joint's largest value over the target's classes. */
function bestGuesses(joint: Float64Array, width: number, named: number): number {
  let sum = 0;
  for (let start = 0; start < joint.length; start += width) {
    let best = 0;
    for (let at = start; at < start + named; at++) if (joint[at] > best) best = joint[at];
    sum += best;
  }
  return sum;
}

export const findOutlooks = defineTask(import.meta.url, 'eer-outlooks', outlooksOf);
export const findGains = defineTask(import.meta.url, 'eer-gains', gainsOf);
