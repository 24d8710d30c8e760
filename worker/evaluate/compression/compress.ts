import { budgetRows, type Budget } from '../../../protocol/budget.ts';
import { pruners } from '../../../protocol/compression.ts';
import type { Compression, CompressionRequest, Pruner } from '../../../protocol/compression.ts';
import { InputError } from '../../../protocol/errors.ts';
import { resolveParameters } from '../../../protocol/parameters.ts';
import { counted, formatCount } from '../../../protocol/words.ts';
import type { Job } from '../../compute/job.ts';
import { sumOf } from '../../compute/order.ts';
import type { Edited } from '../../features/edited.ts';
import { corenet, emphasesOf, type CoreNetSettings } from '../../methods/corenet/corenet.ts';
import { evidenceOf } from '../../methods/corenet/evidence.ts';
import { drawProbes } from '../../methods/corenet/probes.ts';
import type { Pruning } from '../../methods/corenet/prune.ts';
import { probeNetwork } from '../../methods/corenet/sensitivity.ts';
import { groundsOf, type Desk } from '../../methods/desk.ts';
import { weightCount, type Layer } from '../../models/relu-chain.ts';
import type { Context } from '../../signals/signal.ts';
import { groupsOf } from '../groups.ts';
import { splitForEvaluation } from '../hold-out.ts';
import { examOf } from './exam.ts';
import { fidelityOf, predictionsOf, pruneAndJudge, type PruningResult } from './fidelity.ts';
import { fileSubject } from './file-subject.ts';
import { proxySubject } from './proxy-subject.ts';
import type { Subject } from './subject.ts';

const CURVE_PERCENTS = [2, 5, 10, 15, 20, 30, 50, 70];

/** A compression, with what its export needs. */
export interface Compressed {
  report: Compression;
  request: CompressionRequest;
  settings: CoreNetSettings;
  edited: Edited;
  subject: Subject;
  sparse: Layer[];
}

/** What all the trials of one seed share. */
type Start = Pick<Pruning, 'probed' | 'checks' | 'seed'>;

function weightsWithin(budget: Budget, { name, layers }: Subject): number {
  const weights = weightCount(layers);
  if ('percent' in budget || budget.count <= weights) return budgetRows(budget, weights);
  throw new InputError(
    `The budget is ${counted(budget.count, 'weight')}, but ${name} has only ${formatCount(weights)}.`,
  );
}

async function startsOf(
  { pool, seed: first, compute, job }: Context,
  { layers, inputsOf }: Subject,
  count: number,
  seeds: number,
): Promise<Start[]> {
  const drawn = Array.from({ length: seeds }, (_, at) => {
    const seed = (first + at) >>> 0;
    const { probes, checks } = drawProbes(pool.labels, count, seed);
    return { seed, probes: inputsOf(pool, probes), checks: inputsOf(pool, checks) };
  });
  const inputs = drawn.map(({ probes }) => ({ layers, probes }));
  const probed = await compute.map(probeNetwork, inputs, job, 'Measuring sensitivities');
  return drawn.map(({ seed, checks }, at) => ({ seed, checks, probed: probed[at] }));
}

/** Prunes the network in every way, along a curve and at the budget. The curve is remembered. */
export async function compress(
  { edited, services }: Desk,
  request: CompressionRequest,
  job: Job,
): Promise<Compressed> {
  const { model, seeds, seed = 0 } = request;
  const given = request.parameters ?? {};
  const settings = resolveParameters(corenet.parameters, given) as CoreNetSettings;
  const { name } = edited.dataset.sources;
  const { training, heldOut, usesTestSplit } = await splitForEvaluation(
    groundsOf(edited),
    groupsOf(edited.dataset),
    seed,
    job,
  );
  const context = { ...services, pool: training, seed, job };
  const subject = model
    ? await fileSubject(edited, model, job)
    : await proxySubject(context, edited.original.features, name);
  const { layers } = subject;
  const budget = weightsWithin(request.budget, subject);
  const { exam, warnings } = await examOf(context, subject, heldOut);

  const recall = <Value>(what: unknown[], make: () => Promise<Value>): Promise<Value> => {
    const key = ['corenet', edited.overlay.key, subject.key, seed, seeds, settings.probes, what];
    return services.memory.get(JSON.stringify(key), job, make);
  };
  const starts = await recall([], () => startsOf(context, subject, settings.probes, seeds));
  const shared = { attempts: settings.attempts, emphases: emphasesOf(settings, layers.length) };
  // Magnitude pruning draws nothing, so one seed stands for all.
  const pruningsAt = (size: number): Pruning[] =>
    pruners.flatMap((pruner) =>
      starts
        .slice(0, pruner === 'magnitude' ? 1 : seeds)
        .map((start) => ({ ...start, ...shared, layers, pruner, budget: size })),
    );
  const judge = (prunings: Pruning[], stage: string, kept?: Pruning): Promise<PruningResult[]> => {
    const inputs = prunings.map((pruning) => ({ ...pruning, exam, keep: pruning === kept }));
    return services.compute.map(pruneAndJudge, inputs, job, stage);
  };

  const sizes = new Set(CURVE_PERCENTS.map((percent) => weightsWithin({ percent }, subject)));
  const curve = await recall([shared], () =>
    judge([...sizes].flatMap(pruningsAt), 'Tracing the curve'),
  );
  const pruner = request.method === 'corenet' ? (settings.variant as Pruner) : request.method;
  const atBudget = pruningsAt(budget);
  const chosen = atBudget.find((pruning) => pruning.pruner === pruner) as Pruning;
  const onCurve = sizes.has(budget);
  const judged = await judge(onCurve ? [chosen] : atBudget, 'Pruning to the budget', chosen);
  const { trial: result, made } = judged.find((each) => each.made) as Required<PruningResult>;

  const [evidence, dense] = [
    evidenceOf(chosen, made.layers),
    predictionsOf(exam.dense, heldOut.size),
  ];
  if (model && !usesTestSplit && exam.answers) {
    warnings.push(
      'There is no test split, so accuracy is measured on rows that the network may have been trained on.',
    );
  }
  const report = {
    network: subject.name,
    widths: [layers[0].weights.columns, ...layers.map(({ weights }) => weights.rows)],
    weights: weightCount(layers),
    biases: sumOf(layers.map(({ bias }) => bias.length)),
    takes: subject.takes,
    gives: subject.gives,
    heldOutRows: heldOut.size,
    usesTestSplit,
    denseAccuracy: fidelityOf(exam, exam.dense).accuracy,
    trials: [...curve, ...(onCurve ? [] : judged)].map(({ trial }) => trial),
    result,
    flipped: [...heldOut.sourceRows.filter((_, row) => made.predicted[row] !== dense[row])],
    ...evidence,
    warnings: [...subject.warnings, ...warnings, ...evidence.warnings],
  };
  return { report, request, settings, edited, subject, sparse: made.layers };
}
