import { InputError, UsageError } from '../../protocol/errors.ts';
import type { SimulatedRound, Simulation, SimulationRequest } from '../../protocol/labelling.ts';
import { resolveParameters, type ParameterValues } from '../../protocol/parameters.ts';
import { counted } from '../../protocol/words.ts';
import { Job } from '../compute/job.ts';
import { joinRows, otherRows } from '../compute/order.ts';
import { seedFor } from '../compute/random.ts';
import type { Edited } from '../features/edited.ts';
import { filledClasses } from '../features/pool.ts';
import { groundsOf, type Desk } from '../methods/desk.ts';
import { nextBatch } from '../methods/queue/next-batch.ts';
import type { QueueMethod } from '../methods/queue/queue-method.ts';
import { findQueueMethod } from '../methods/queue/registry.ts';
import { Memo } from '../signals/memo.ts';
import { accuracyJudge } from './accuracy.ts';
import { groupsOf } from './groups.ts';
import { revealing, RoundMemory } from './hidden-labels.ts';
import { splitForEvaluation, type HoldOutSplit } from './hold-out.ts';

interface Entrant {
  method: QueueMethod;
  parameters: ParameterValues;
}

interface Purchase {
  method: string;
  /** All the rows whose labels the method now has, ascending. */
  rows: Int32Array;
  seconds: number;
}

/** Random first, and the whole request checked before any work is done. */
export function queueEntrantsOf(request: SimulationRequest): Entrant[] {
  for (const name of ['batch', 'rounds', 'seeds'] as const) {
    if (!Number.isInteger(request[name]) || request[name] < 1)
      throw new UsageError(`${name} takes a whole number from 1, not ${request[name]}.`);
  }
  return [...new Set(['random', ...request.methods])].map((id) => {
    const method = findQueueMethod(id);
    const parameters = resolveParameters(method.parameters, request.parameters?.[id] ?? {});
    if (parameters.target === 'test' || (parameters.targetRows as number[] | undefined)?.length)
      throw new UsageError('In a simulation, only a validation split can be the target.');
    return { method, parameters };
  });
}

function splitLabelled(edited: Edited, seed: number, job: Job): Promise<HoldOutSplit> {
  const { dataset, training } = edited;
  const { name } = dataset.sources;
  if (filledClasses(training) < 2)
    throw new InputError(`${name}: a simulation hides labels, so it needs some in two classes.`);
  return splitForEvaluation(groundsOf(edited), groupsOf(dataset), seed, job);
}

function basisOf({ training, heldOut, usesTestSplit }: HoldOutSplit): string {
  const held = usesTestSplit ? 'of your test split' : 'that were held out first';
  return `Methods bought labels among ${counted(training.size, 'row')}. After each batch a small neural network was trained on those labels, and tested on ${counted(heldOut.size, 'row')} ${held}, which no method saw.`;
}

/**
 * Hides the labels, and lets each method buy them back a batch at a time. All methods take a round
 * before any takes the next, and one seed ends before the next begins, so the curves grow together.
 */
export async function simulate(
  { edited, services }: Desk,
  request: SimulationRequest,
  job: Job,
  tell: (round: SimulatedRound) => void = () => {},
): Promise<Simulation> {
  const entrants = queueEntrantsOf(request);
  const firstSeed = request.seed ?? 0;
  const holdOutSplit = await splitLabelled(edited, firstSeed, job);
  const { training, validation, heldOut } = holdOutSplit;
  const roundCount = Math.min(request.rounds, Math.ceil(training.size / request.batch));
  const warnings = new Set<string>();
  if (request.rounds * request.batch > training.size)
    warnings.add(`The curves end early: there are only ${counted(training.size, 'label')} to buy.`);

  // The steps' own progress would only flicker under the simulation's.
  const quiet = new Job(undefined, job.flag);
  const judging = { ...services, pool: training, seed: firstSeed, job: quiet };
  const judge = await accuracyJudge(judging, heldOut, 'mlp');
  const none = new Int32Array(0);
  // A target's labels were not paid for, so they are hidden too.
  const target = validation && revealing(validation, none);

  const buy = async (
    { method, parameters }: Entrant,
    owned: Int32Array,
    seed: number,
  ): Promise<Purchase> => {
    const pool = revealing(training, owned);
    const candidates = otherRows(owned, pool.size);
    const context = {
      ...services,
      memory: new RoundMemory(services.memory, pool),
      pool,
      target: 'target' in parameters ? target : undefined,
      candidates,
      seed,
      job: quiet,
    };
    const started = performance.now();
    const size = Math.min(request.batch, candidates.length);
    // Random starts from the batch that methods get for want of labels, which pairs them closely.
    const sharesStart = method.id === 'random' && owned.length === 0;
    const acting = sharesStart ? { ...method, needs: ['labels' as const] } : method;
    const batch = await nextBatch(context, acting, size, parameters);
    // That the first batch is random is how every such method starts, and no news.
    if (owned.length > 0 || !acting.needs.includes('labels'))
      for (const warning of batch.warnings ?? []) warnings.add(warning);
    const rows = joinRows([owned, batch.rows]).sort();
    return { method: method.id, rows, seconds: (performance.now() - started) / 1000 };
  };

  const rounds: SimulatedRound[] = [];
  const turns = request.seeds * roundCount * entrants.length;
  for (let seed = firstSeed; seed < firstSeed + request.seeds; seed++) {
    let owned: Int32Array[] = entrants.map(() => none);
    for (let round = 0; round < roundCount; round++) {
      // Choosing is timed, so it overlaps nothing. Judging then fills the threads.
      const bought: Purchase[] = [];
      for (const [at, entrant] of entrants.entries()) {
        job.progress('Simulating', (rounds.length + at) / turns);
        bought.push(await buy(entrant, owned[at], seed));
      }
      // Methods that share a first batch share its model.
      const judged = new Memo<{ accuracy?: number }>(entrants.length);
      const results = bought.map(async ({ method, rows, seconds }) => {
        const { accuracy = NaN } = await judged.get(rows.join(), job, () =>
          judge({ rows }, seedFor(seed, 'learner')),
        );
        return { method, seed, labels: rows.length, accuracy: accuracy / 100, seconds };
      });
      for (const result of await Promise.all(results)) {
        rounds.push(result);
        tell(result);
      }
      owned = bought.map(({ rows }) => rows);
    }
  }
  return { rounds, basis: basisOf(holdOutSplit), warnings: [...warnings] };
}
