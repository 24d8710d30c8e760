import { InputError } from '../../../protocol/errors.ts';
import { ALL_ROWS, type Trial } from '../../../protocol/experiment/experiment.ts';
import type { Measure } from '../../../protocol/experiment/measures.ts';
import type { CompressionRequest } from '../../../protocol/experiment/requests.ts';
import { budgetRows, formatBudget, type Budget } from '../../../protocol/methods/budget.ts';
import { pruners, prunerTitles } from '../../../protocol/methods/compression.ts';
import type { Fidelity, Pruner, PruningTrial } from '../../../protocol/methods/compression.ts';
import { budgetWarnings, spendingOf } from '../../../protocol/methods/intended-budgets.ts';
import { resolveParameters } from '../../../protocol/methods/parameters.ts';
import { counted, formatCount } from '../../../protocol/words.ts';
import type { Job } from '../../compute/job.ts';
import { Memo } from '../../compute/memo.ts';
import { sumOf } from '../../compute/order.ts';
import { corenet, emphasesOf, type CoreNetSettings } from '../../methods/corenet/corenet.ts';
import { evidenceOf } from '../../methods/corenet/evidence.ts';
import type { Pruning } from '../../methods/corenet/prune.ts';
import { requireTask } from '../../methods/task-refusal.ts';
import type { Workspace } from '../../methods/workspace.ts';
import { weightCount } from '../../models/relu-chain.ts';
import { factsOf, splitForEvaluation } from '../hold-out.ts';
import { requireCounts, type ExperimentPlan } from '../runner.ts';
import type { DenseNetwork } from './dense-network.ts';
import { fidelityOf, predictionsOf, pruneAndJudge, type PruningResult } from './fidelity.ts';
import { fileNetwork } from './file-network.ts';
import { heldOutSetOf } from './held-out-set.ts';
import { proxyNetwork } from './proxy-network.ts';
import { startsOf } from './starts.ts';

const CURVE_PERCENTS = [2, 5, 10, 15, 20, 30, 50, 70];
const MOST_REMEMBERED = 10_000;

function weightsWithin(budget: Budget, { name, layers }: DenseNetwork): number {
  const weights = weightCount(layers);
  if ('percent' in budget || budget.count <= weights) return budgetRows(budget, weights);
  throw new InputError(
    `The budget is ${counted(budget.count, 'weight')}, but ${name} has only ${formatCount(weights)}.`,
  );
}

export function checkCompression({ seeds, parameters = {} }: CompressionRequest): CoreNetSettings {
  requireCounts({ seeds });
  return resolveParameters(corenet.parameters, parameters) as CoreNetSettings;
}

/** Prunes the network in every way, along a curve and at the budget. The trials are remembered. */
export async function planCompression(
  { edited, services }: Workspace,
  request: CompressionRequest,
  job: Job,
): Promise<ExperimentPlan<'compress'>> {
  const { model, seeds, seed: firstSeed = 0 } = request;
  const settings = checkCompression(request);
  requireTask(corenet, edited.training, edited.dataset);
  const split = splitForEvaluation(edited, firstSeed);
  const { training, heldOut, usesTestSplit } = split;
  const context = { ...services, pool: training, seed: firstSeed, job };
  const network = model
    ? await fileNetwork(edited, model, job)
    : await proxyNetwork(context, edited.original.features, edited.dataset.sources.name);
  const { layers, takes, gives } = network;
  const { heldOutSet, warnings } = await heldOutSetOf(context, network, heldOut);
  warnings.unshift(...network.warnings);
  if (model && !usesTestSplit && heldOutSet.answers) {
    warnings.push(
      'There is no test split, so accuracy is measured on rows that the network may have been trained on.',
    );
  }

  const budget = weightsWithin(request.budget, network);
  if (request.method === corenet.id)
    warnings.push(...budgetWarnings(corenet, spendingOf(request.budget, weightCount(layers))));
  const names = new Map([[budget, formatBudget(request.budget)]]);
  for (const percent of CURVE_PERCENTS)
    names.set(weightsWithin({ percent }, network), `${percent}%`);
  const sizes = new Map(Array.from(names, ([size, name]) => [name, size]));

  const key = ['corenet', edited.overlay.key, network.key, firstSeed, seeds, settings.probes];
  const { starts, remembered } = await services.memory.get(JSON.stringify(key), job, async () => ({
    starts: await startsOf(context, network, settings.probes, seeds),
    remembered: new Memo<PruningResult>(MOST_REMEMBERED),
  }));
  const shared = { attempts: settings.attempts, emphases: emphasesOf(settings, layers.length) };
  const pruningOf = (pruner: Pruner, size: number, seed: number): Pruning => {
    // Magnitude pruning draws nothing, so the first seed stands for all.
    const start = starts[pruner === 'magnitude' ? 0 : seed - firstSeed];
    const layerErrors = settings.allocation === 'measured' ? start.layerErrors : undefined;
    return { ...start, ...shared, layerErrors, layers, pruner, budget: size };
  };
  const judged = (pruning: Pruning, keep: boolean): Promise<PruningResult> =>
    services.compute.run(pruneAndJudge, { ...pruning, heldOutSet, keep }, job);
  const trials = new Set<PruningTrial>();

  const dense = fidelityOf(heldOutSet, heldOutSet.dense);
  const [weights, biases] = [weightCount(layers), sumOf(layers.map(({ bias }) => bias.length))];
  const widths = [layers[0].weights.columns, ...layers.map((layer) => layer.weights.rows)];
  const held = counted(heldOut.size, usesTestSplit ? 'test row' : 'held-out row');
  const valuesOf = ({ accuracy, agreement, relativeError }: Fidelity): Trial['values'] => {
    return { ...(accuracy !== null && { accuracy }), agreement, relativeError };
  };

  return {
    stage: 'Pruning',
    setting: {
      ...factsOf(edited, split),
      kind: 'compress',
      request,
      methods: [
        ...pruners.map((id) => ({ id, title: prunerTitles[id] })),
        { id: ALL_ROWS, title: 'Dense' },
      ],
      measures: Object.keys(valuesOf(dense)) as Measure[],
      budget: names.get(budget),
      basis: `Pruned ${network.name} (${widths.join('-')}) without retraining, and judged it on ${held}. Biases (${formatCount(biases)}) are kept, and not counted. ${gives}`,
    },
    warnings,
    budgetsOf: (method) => (method === ALL_ROWS ? ['100%'] : [...sizes.keys()]),
    choose: async ({ method, seed, budgets }) =>
      budgets.map((name) => async () => {
        if (method === ALL_ROWS)
          return { budget: name, rows: weights, seconds: 0, values: valuesOf(dense) };
        const pruning = pruningOf(method as Pruner, sizes.get(name) ?? budget, seed);
        const which = JSON.stringify([
          method,
          pruning.budget,
          pruning.seed,
          shared,
          settings.allocation,
        ]);
        const { trial } = await remembered.get(which, job, () => judged(pruning, false));
        trials.add(trial);
        return { budget: name, rows: trial.kept, seconds: 0, values: valuesOf(trial) };
      }),
    async network() {
      const pruner = request.method === 'corenet' ? (settings.variant as Pruner) : request.method;
      const chosen = pruningOf(pruner, budget, firstSeed);
      const { trial: result, made } = (await judged(chosen, true)) as Required<PruningResult>;
      const [evidence, before] = [
        evidenceOf(chosen, made.layers),
        predictionsOf(heldOutSet.dense, heldOut.size),
      ];
      const placeOf = (trial: PruningTrial): number => pruners.indexOf(trial.pruner);
      const report = {
        network: network.name,
        widths,
        weights,
        biases,
        takes,
        gives,
        heldOutRows: heldOut.size,
        usesTestSplit,
        denseAccuracy: dense.accuracy,
        trials: [...trials].sort(
          (a, b) => a.budget - b.budget || placeOf(a) - placeOf(b) || a.seed - b.seed,
        ),
        result,
        flipped: [...heldOut.sourceRows.filter((_, row) => made.predicted[row] !== before[row])],
        ...evidence,
        warnings: [...warnings, ...evidence.warnings],
      };
      const { source, classNames } = network;
      return {
        report,
        request,
        settings,
        tensors: network.tensorsOf(made.layers),
        dense: { source, classNames },
      };
    },
  };
}
