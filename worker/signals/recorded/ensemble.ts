/** A recording as several models: the last epoch of each run, or else snapshots of the one run. */
import { InputError } from '../../../protocol/errors.ts';
import { counted, formatCount } from '../../../protocol/words.ts';
import { createMatrix } from '../../compute/matrix.ts';
import { requireMemory } from '../../compute/memory.ts';
import { joinRows } from '../../compute/order.ts';
import { narrowed, type Pool } from '../../features/pool.ts';
import { softmax } from '../../models/softmax.ts';
import type { Committee, EnsembleLogits } from '../committee.ts';
import type { Context } from '../signal.ts';
import { recordedRuns } from './pool-run.ts';
import type { Prediction } from './prediction.ts';
import { openRecording, type MatchedRun } from './recording.ts';

const MOST_SNAPSHOTS = 5;
/** A row has a slot for its label and for its likeliest classes, and the last pools all the others. */
const MOST_SLOTS = 17;
const LOWEST = -80;

/** Positions among the runs and their epochs, latest first. Snapshots are of the run's later half. */
function membersOf(runs: MatchedRun[]): { run: number; epochAt: number }[] {
  if (runs.length > 1) return runs.map(({ epochs }, run) => ({ run, epochAt: epochs.length - 1 }));
  const { length } = runs[0].epochs;
  const span = Math.min(length, Math.max(2, Math.ceil(length / 2)));
  const count = Math.min(MOST_SNAPSHOTS, span);
  return Array.from({ length: count }, (_, at) => ({
    run: 0,
    epochAt: length - 1 - Math.round((at * (span - 1)) / Math.max(1, count - 1)),
  }));
}

/** The label first, if there is one, and then the prediction's other classes, likeliest first. */
function slotClasses(
  { count, classes, logProbs }: Prediction,
  label: number,
  into: Int32Array,
): void {
  const places = Array.from({ length: count }, (_, place) => place).sort(
    (a, b) => logProbs[b] - logProbs[a],
  );
  const others = places.map((place) => classes[place]).filter((each) => each !== label);
  into.fill(-1).set((label < 0 ? others : [label, ...others]).slice(0, into.length));
}

async function logitsOf(
  context: Context,
  path: string,
  pool: Pool,
  width: number,
): Promise<EnsembleLogits> {
  const [{ job }, { recording, runs }] = [context, await recordedRuns({ ...context, pool }, path)];
  const [members, { labels }] = [membersOf(recording.runs), pool.target];
  const models = members.length;
  requireMemory(4 * pool.size * width * (models + 1), `${recording.name}: comparing its models`);
  const logits = new Float32Array(pool.size * models * width).fill(NaN);
  const named = width - 1;
  const [slots, hasSlots] = [new Int32Array(pool.size * named), new Uint8Array(pool.size)];
  const labelOf = (row: number): number => (runs[0].hasOutput[labels[row]] ? labels[row] : -1);

  for (const [model, { run, epochAt }] of members.entries()) {
    job.progress(`Reading ${recording.name}`, model / models);
    await runs[run].scan(epochAt, job, (row, prediction) => {
      const own = slots.subarray(row * named, (row + 1) * named);
      if (hasSlots[row] === 0) slotClasses(prediction, labelOf(row), own);
      hasSlots[row] = 1;
      const first = (row * models + model) * width;
      own.forEach((label, slot) => {
        logits[first + slot] = label < 0 ? LOWEST : Math.max(LOWEST, prediction.logProbOf(label));
      });
      logits[first + named] = Math.max(LOWEST, Math.log(prediction.probabilityBeyond(own)));
    });
  }
  return (row) => ({
    label: labelOf(row) < 0 ? -1 : 0,
    logits: members
      .map((_, model) =>
        logits.subarray((row * models + model) * width, (row * models + model + 1) * width),
      )
      .filter(([first]) => !Number.isNaN(first)),
  });
}

/**
 * It needs logits of two epochs or runs. Each row has an order of the classes of its own, which is
 * the same for all its models.
 */
export async function recordedCommittee(context: Context, path: string): Promise<Committee> {
  const { name, runs, warnings: said } = await openRecording(context, path);
  const [models, classes] = [membersOf(runs).length, Math.min(MOST_SLOTS, runs[0].outputs)];
  const warnings = new Set(said);
  if (runs.length === 1) {
    warnings.add(
      `${name}: ${models} late epochs of one run stand in for separate models, and differ less than those would. A folder of runs with different seeds is better.`,
    );
  }
  const ballots: Committee['ballots'] = async (pool, parts) => {
    const asked = narrowed(pool, joinRows(parts));
    const ofRow = await logitsOf(context, path, asked, classes);
    let [next, unknown] = [0, 0];
    const cast = parts.map(({ length }) => {
      const given = createMatrix(length, models * classes);
      for (let at = 0; at < length; at++) {
        const votes = ofRow(next++).logits.map(softmax);
        if (votes.length < 2) unknown++;
        // A model that lacks the row votes as another does.
        for (let model = 0; model < models; model++) {
          const vote = votes[model % votes.length] ?? new Float32Array(classes).fill(1 / classes);
          given.data.set(vote, (at * models + model) * classes);
        }
      }
      return { models, classes, given };
    });
    if (unknown === asked.size) {
      throw new InputError(
        `${name}: it has no predictions for the rows to be scored. Log the unlabelled rows too, in the last epochs.`,
      );
    }
    if (unknown > 0) {
      warnings.add(
        `${name}: fewer than two of its models predicted ${formatCount(unknown)} of ${counted(asked.size, 'row')}. Those show no disagreement, and so come last.`,
      );
    }
    return cast;
  };
  return {
    models,
    classes,
    warnings,
    ballots,
    recorded: { name, logits: (pool) => logitsOf(context, path, pool, classes) },
  };
}
