import { InputError, UsageError } from '../../protocol/errors.ts';
import type { CurvePoint } from '../../protocol/experiment/experiment.ts';
import { curveMeans } from '../../protocol/experiment/measures.ts';
import { figuresOf } from '../../protocol/experiment/released.ts';
import type { SimulationRequest } from '../../protocol/experiment/requests.ts';
import { simulationWarnings } from '../../protocol/methods/intended-budgets.ts';
import { counted } from '../../protocol/words.ts';
import { Job } from '../compute/job.ts';
import { Memo } from '../compute/memo.ts';
import { joinRows, otherRows } from '../compute/order.ts';
import { seedFor } from '../compute/random.ts';
import { filledClasses } from '../features/pool.ts';
import { nextBatch } from '../methods/queue/next-batch.ts';
import { configure, type Configured } from '../methods/registry.ts';
import { requireTask } from '../methods/task-refusal.ts';
import type { Workspace } from '../methods/workspace.ts';
import { revealing, RoundMemory } from './hidden-labels.ts';
import { factsOf, splitForEvaluation, type HoldOutSplit } from './hold-out.ts';
import type { Judge, Judgement } from './judge.ts';
import { labelJudge } from './label-judges.ts';
import { requireCounts, type ExperimentPlan, type TrialSpec } from './runner.ts';

/** Random first, and the whole request checked before any work is done. Needs no dataset. */
export function checkSimulation(request: SimulationRequest): Configured<'queue'>[] {
  const { batch, rounds, seeds } = request;
  requireCounts({ batch, rounds, seeds });
  return [...new Set(['random', ...request.methods])].map((method) => {
    const entrant = configure('queue', { method, parameters: request.parameters?.[method] });
    const { target, targetRows } = entrant.parameters;
    if (target === 'test' || (targetRows as number[] | undefined)?.length)
      throw new UsageError('In a simulation, only a validation split can be the target.');
    return entrant;
  });
}

function basisOf({ training, heldOut, usesTestSplit }: HoldOutSplit): string {
  const held = usesTestSplit ? 'of your test split' : 'that were held out first';
  return `Methods asked for labels among ${counted(training.size, 'row')}. After each batch a small neural network was trained on those labels, and tested on ${counted(heldOut.size, 'row')} ${held}, which no method saw.`;
}

/** Hides the labels, and lets each labelling method ask for them a batch at a time. */
export async function planSimulation(
  { edited, services }: Workspace,
  request: SimulationRequest,
  job: Job,
): Promise<ExperimentPlan<'simulate'>> {
  const [entrants, firstSeed] = [checkSimulation(request), request.seed ?? 0];
  const { task, sources } = edited.dataset;
  if (filledClasses(edited.training) < 2) {
    const needed = edited.training.target.values ? 'that differ' : 'in two classes';
    throw new InputError(`${sources.name}: a simulation hides labels, so it needs some ${needed}.`);
  }
  if (task === 'detection')
    throw new InputError(
      `${sources.name}: a simulation cannot hide boxes, since the pictures' features are made from them.`,
    );
  for (const { method } of entrants) requireTask(method, edited.training, edited.dataset);
  const split = splitForEvaluation(edited, firstSeed);
  const { training, validation, heldOut } = split;
  const labels = Math.min(request.rounds * request.batch, training.size);
  const classes = training.target.values ? 0 : filledClasses(training);
  const extent = { batch: request.batch, labels, classes };
  const warnings = new Set(entrants.flatMap(({ method }) => simulationWarnings(method, extent)));
  if (labels < request.rounds * request.batch)
    warnings.add(`The curves end early: there are only ${counted(labels, 'label')} to ask for.`);

  const judging = {
    ...services,
    pool: training,
    seed: firstSeed,
    job: new Job(undefined, job.flag),
  };
  const { judge, facts } = await labelJudge(judging, heldOut, { learner: 'mlp', plain: true });
  const [measure] = facts.measures;
  // Methods that share a first batch share its model.
  const firstModels = new Memo<Judgement>(entrants.length);
  // A target's labels were not asked for, so they are hidden too.
  const targetPool = validation && revealing(validation, new Int32Array());

  /** All the rows whose labels the method has after one more batch, ascending. */
  const grown = async (
    { method: id, seed }: TrialSpec,
    known: Int32Array,
    quiet: Job,
  ): Promise<Int32Array> => {
    const [{ method, parameters }] = entrants.filter((each) => each.method.id === id);
    const [pool, candidates] = [revealing(training, known), otherRows(known, training.size)];
    const memory = new RoundMemory(services.memory, pool);
    const aim = method.usesTarget && { targetPool };
    const context = { ...services, ...aim, memory, pool, candidates, seed, job: quiet };
    // Random starts from the batch that methods get for want of labels, which pairs them closely.
    const sharesStart = id === 'random' && known.length === 0;
    const acting = sharesStart ? { ...method, needs: ['labels' as const] } : method;
    const size = Math.min(request.batch, candidates.length);
    const batch = await nextBatch(context, acting, size, parameters);
    // That the first batch is random is how every such method starts, and no news.
    if (known.length > 0 || !acting.needs.includes('labels'))
      for (const warning of batch.warnings ?? []) warnings.add(warning);
    return joinRows([known, batch.rows]).sort();
  };

  return {
    stage: 'Simulating',
    setting: {
      ...factsOf(edited, split),
      kind: 'simulate',
      request,
      methods: entrants.map(({ method: { id, title } }) => ({ id, title })),
      measures: [curveMeans[measure], measure],
      basis: basisOf(split),
    },
    warnings,
    budgetsOf: () => [String(labels)],
    async choose(spec, quiet, progress) {
      const rounds: { rows: Int32Array; seconds: number }[] = [];
      for (let rows: Int32Array = new Int32Array(); rows.length < labels;) {
        quiet.throwIfCancelled();
        progress(rows.length / labels);
        const started = performance.now();
        rows = await grown(spec, rows, quiet);
        rounds.push({ rows, seconds: (performance.now() - started) / 1000 });
      }
      const seed = seedFor(spec.seed, 'learner');
      const pointOf = async (
        { rows, seconds }: (typeof rounds)[0],
        at: number,
      ): Promise<CurvePoint & { error?: number }> => {
        const train = (): ReturnType<Judge> => judge({ rows }, seed);
        const { values, heldOutErrors } = await (at > 0
          ? train()
          : firstModels.get(`${seed} ${rows}`, quiet, train));
        const point = { x: rows.length, seconds, value: values[measure] ?? NaN };
        return { ...point, error: heldOutErrors?.[measure] };
      };
      return [async () => figuresOf(await Promise.all(rounds.map(pointOf)), measure)];
    },
  };
}
