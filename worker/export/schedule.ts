import { setImmediate } from 'node:timers/promises';
import type { Recipe } from '../../protocol/methods/results.ts';
import { DEFAULT_BATCH_SIZE, DEFAULT_EPOCHS } from '../../protocol/schedule/schedule.ts';
import type {
  Round,
  Schedule,
  ScheduleFormat,
  ScheduleRequest,
} from '../../protocol/schedule/schedule.ts';
import { ratesOf } from '../../protocol/schedule/visits.ts';
import { rounded } from '../../protocol/words.ts';
import type { Job } from '../compute/job.ts';
import { RECIPE_ENTRY } from '../formats/arrays/npz.ts';
import { encodeNpy, npyHeader } from '../formats/npy-write.ts';
import { findMethod } from '../methods/registry.ts';
import { BATCH_VALUES, STAGE, type Chunks } from './files/chunks.ts';
import { writeChunks, type Destination } from './files/write-file.ts';
import { recipeBytes, recipeOf, type Origin } from './recipe.ts';
import { sourcePathsOf } from './subset/from-dataset.ts';
import type { Entry } from './writers/entries.ts';
import { zipChunks } from './writers/zip.ts';

/** The rounds, with pauses in which to report progress and let a request to cancel arrive. */
async function* paced({ rounds }: Schedule, job: Job): AsyncGenerator<[number, Round]> {
  let sincePause = 0;
  for (const [at, round] of rounds.entries()) {
    if ((sincePause += round.rows.length) >= BATCH_VALUES) {
      sincePause = 0;
      await setImmediate();
      job.progress(STAGE, at / rounds.length);
    }
    yield [at, round];
  }
}

function decimals(values: Float32Array): number[] {
  return Array.from(values, (value) => rounded(value, 7));
}

/** Every line is a round, so the recipe rides on the first. */
async function* jsonLines(schedule: Schedule, recipe: Recipe, job: Job): Chunks {
  for await (const [round, { firstStep, rows, weights }] of paced(schedule, job)) {
    const line = {
      round,
      step: firstStep,
      batch_size: schedule.batchSize,
      indices: Array.from(rows),
      weights: weights && decimals(weights),
      learning_rates: decimals(ratesOf(schedule, round)),
      recipe: round === 0 ? recipe : undefined,
    };
    yield `${JSON.stringify(line)}\n`;
  }
}

async function* arrays(schedule: Schedule, recipe: Recipe, job: Job): AsyncGenerator<Entry> {
  const { rounds, learningRates, batchSize } = schedule;
  const offsets = [0];
  for (const [at, { rows }] of rounds.entries()) offsets.push(offsets[at] + rows.length);
  const steps = [...rounds.map(({ firstStep }) => firstStep), learningRates.length];
  const integers = (values: number[], shape = [values.length]): Uint8Array =>
    encodeNpy(BigInt64Array.from(values, BigInt), shape);

  async function* joined(partOf: (round: Round) => Int32Array | Float32Array): Chunks {
    yield npyHeader(partOf(rounds[0]) instanceof Int32Array ? '<i4' : '<f4', [
      offsets[rounds.length],
    ]);
    for await (const [, round] of paced(schedule, job)) {
      const { buffer, byteOffset, byteLength } = partOf(round);
      yield Buffer.from(buffer, byteOffset, byteLength);
    }
  }

  yield { name: 'indices.npy', content: joined(({ rows }) => rows) };
  if (rounds.some(({ weights }) => weights)) {
    const content = joined(({ rows, weights }) => weights ?? new Float32Array(rows.length).fill(1));
    yield { name: 'weights.npy', content };
  }
  yield { name: 'offsets.npy', content: integers(offsets) };
  yield { name: 'steps.npy', content: integers(steps) };
  yield { name: 'learning_rates.npy', content: encodeNpy(learningRates, [learningRates.length]) };
  yield { name: 'batch_size.npy', content: integers([batchSize], []) };
  yield { name: RECIPE_ENTRY, content: recipeBytes(recipe) };
}

export interface MadeSchedule {
  request: ScheduleRequest;
  schedule: Schedule;
  origin: Origin;
}

export async function writeSchedule(
  { request, schedule, origin }: MadeSchedule,
  format: ScheduleFormat,
  target: Destination,
  job: Job,
): Promise<void> {
  const { method, epochs = DEFAULT_EPOCHS, batchSize = DEFAULT_BATCH_SIZE } = request;
  const common = await recipeOf(origin, findMethod('schedule', method), request);
  const recipe = { ...common, epochs, batchSize };
  const chunks =
    format === 'npz' ? zipChunks(arrays(schedule, recipe, job)) : jsonLines(schedule, recipe, job);
  await writeChunks(target, chunks, sourcePathsOf(origin.dataset), job);
}
