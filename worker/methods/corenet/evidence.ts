import type { Compression } from '../../../protocol/methods/compression.ts';
import type { Diagnostic } from '../../../protocol/methods/diagnostics.ts';
import { counted, formatCount } from '../../../protocol/words.ts';
import { sumOf } from '../../compute/order.ts';
import { nonZeros, type Layer } from '../../models/relu-chain.ts';
import { histogramOf } from '../diagnostics.ts';
import { fewestGuaranteedDraws, GUARANTEE } from './allocation.ts';
import { withoutIdle } from './idle.ts';
import { groupsOf, type Pruning } from './prune.ts';

const MOST_CHARTED_LAYERS = 8;
const MOST_POINTS = 200;

function sensitivityChart(sensitivities: Float32Array, { name, weights }: Layer): Diagnostic {
  const all = sensitivities.map(Math.log10);
  const histogram = histogramOf(`Sensitivities in layer ${name}`, 'log₁₀ sensitivity', [
    { name: 'Kept', values: all.filter((_, at) => weights.data[at] !== 0) },
    { name: 'All', values: all },
  ]);
  return { ...histogram, yLabel: 'Weights' };
}

/** Neighbouring features are averaged where there are too many to draw. */
function relianceChart({ weights: { data, columns } }: Layer): Diagnostic {
  const step = Math.ceil(columns / MOST_POINTS);
  const x = Array.from({ length: Math.ceil(columns / step) }, (_, at) => at * step);
  const counts = x.map(() => 0);
  data.forEach((weight, at) => weight !== 0 && counts[Math.floor((at % columns) / step)]++);
  const y = counts.map((count, at) => count / Math.min(step, columns - x[at]));
  return {
    type: 'curve',
    title: 'The features that it relies on',
    xLabel: 'Feature',
    yLabel: 'Weights kept for each',
    series: [{ name: 'Kept', x, y }],
  };
}

function budgetWarnings(pruning: Pruning): string[] {
  if (pruning.pruner === 'magnitude') {
    const live = withoutIdle(pruning.layers, pruning.idle).map(({ weights }) => nonZeros(weights));
    if (pruning.budget <= sumOf(live)) return [];
    return [`The training rows use only ${counted(sumOf(live), 'weight')}, so no more are kept.`];
  }
  const groups = groupsOf(pruning).flat();
  const usable = sumOf(groups.map(({ inputs }) => inputs.length));
  if (pruning.budget > usable) {
    return [`The probe rows use only ${counted(usable, 'weight')}, so no more can be kept.`];
  }
  if (pruning.budget >= groups.length) return [];
  return [
    `CoreNet needs ${counted(groups.length, 'weight')} to give each neuron one of either sign. The budget is below that, so the smallest were dropped.`,
  ];
}

/** What pruning did to each layer. */
export function evidenceOf(
  pruning: Pruning,
  sparse: Layer[],
): Pick<Compression, 'layers' | 'explanation' | 'diagnostics' | 'warnings'> {
  const { probed, layers, pruner, layerErrors, checks } = pruning;
  const draws = formatCount(fewestGuaranteedDraws(layers, probed));
  const sharing = layerErrors
    ? `Each layer's share follows the error that sampling it causes in the outputs, on ${counted(checks.rows, 'training row')}. `
    : '';
  return {
    layers: sparse.map(({ name, weights }, at) => ({
      name,
      inputs: weights.columns,
      outputs: weights.rows,
      kept: nonZeros(weights),
      dead: probed[at].dead.reduce((count, isDead) => count + isDead, 0),
      cancellation: probed[at].cancellation,
      skipped: probed[at].skipped,
    })),
    explanation:
      pruner === 'magnitude'
        ? 'The largest weights of the whole network are kept as they are, except those that no training row uses.'
        : `${sharing}These results are measured, not guaranteed: the paper's bound (outputs within ${100 * GUARANTEE.error}%) would take at least ${draws} draws for each neuron.`,
    diagnostics: [
      ...sparse
        .slice(0, MOST_CHARTED_LAYERS)
        .map((layer, at) => sensitivityChart(probed[at].sensitivities.data, layer)),
      relianceChart(sparse[0]),
    ],
    warnings: budgetWarnings(pruning),
  };
}
