import type { PlotOptions } from '@observablehq/plot';
import { standingAt, weightBudgetsOf, weightShare } from '../../protocol/compression-standings.ts';
import {
  pruners,
  prunerTitles,
  type Compression,
  type Pruner,
} from '../../protocol/compression.ts';
import { lineOf } from '../../protocol/palette.ts';
import { bandedLine, budgetBand, levelLine, wideAxes } from '../measure/lines.ts';
import type { KeyEntry } from '../plots/caption.ts';

export type Shown = 'score' | 'relativeError';

export const WEIGHTS_AXIS = 'Weights kept';

/** Uniform sampling is drawn as a random subset is elsewhere. */
export function prunerKey(pruner: Pruner): KeyEntry {
  const others = pruners.filter((id) => id !== 'uniform').map((id) => ({ id }));
  return { name: prunerTitles[pruner], ...lineOf(pruner, others) };
}

/** A measure against the share of weights kept. */
export function compressionPlot(compression: Compression, shown: Shown): PlotOptions {
  const { weights, result, denseAccuracy } = compression;
  const budgets = weightBudgetsOf(compression);
  const dense = shown === 'score' ? (denseAccuracy ?? 100) : 0;
  const lines = pruners.flatMap((pruner) => {
    const standings = budgets.map((budget) => standingAt(compression, pruner, budget));
    const points = standings.map((each) => ({ x: (100 * each.kept) / weights, ...each[shown] }));
    return bandedLine(points, prunerKey(pruner));
  });
  const axes = wideAxes(WEIGHTS_AXIS);
  return {
    ...axes,
    x: { ...axes.x, zero: true, tickFormat: (percent: number) => weightShare(percent, 100) },
    marks: [budgetBand([(100 * result.budget) / weights]), ...levelLine(dense, 'Dense'), ...lines],
  };
}
