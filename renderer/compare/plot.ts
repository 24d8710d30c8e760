import * as Plot from '@observablehq/plot';
import { ALL_ROWS, type ComparisonSetting, type Measure } from '../../protocol/comparison.ts';
import { lineOf } from '../../protocol/palette.ts';
import { meanOf, type Standing } from '../../protocol/standings.ts';
import {
  axisLook,
  bandedLine,
  budgetBand,
  levelLine,
  WHOLE_LINE,
  wideAxes,
} from '../measure/lines.ts';
import type { KeyEntry } from '../plots/caption.ts';

export const ROWS_AXIS = 'Rows kept (log scale)';

export function methodKey(id: string, name: string, { methods }: ComparisonSetting): KeyEntry {
  return { name, ...(id === ALL_ROWS ? WHOLE_LINE : lineOf(id, methods)) };
}

/** A measure against the rows kept. */
export function comparisonPlot(
  standings: Standing[],
  measure: Measure,
  setting: ComparisonSetting,
  budget: string,
): Plot.PlotOptions {
  const subsets = standings.filter(({ method, rows }) => method !== ALL_ROWS && rows > 0);
  const all = standings.filter(({ method }) => method === ALL_ROWS);
  const baseline = subsets.filter(({ method }) => method === 'random');
  const ticks = new Map(baseline.map((each) => [each.rows, each.budget]));
  const sizes = subsets.map(({ rows }) => rows);

  const lines = setting.methods.flatMap(({ id }) => {
    const line = subsets.filter(({ method }) => method === id);
    const points = line.map((each) => ({
      x: each.rows,
      mean: meanOf(each, measure),
      stderr: each.values[measure]?.stderr ?? null,
    }));
    return bandedLine(points, lineOf(id, setting.methods));
  });
  const axes = wideAxes(ROWS_AXIS);
  return {
    ...axes,
    x: {
      ...axes.x,
      type: 'log',
      domain: [Math.min(...sizes) / 1.1, Math.max(...sizes) * 1.1],
    },
    marks: [
      // As `text`, since a log scale leaves some of a `tickFormat`'s labels out.
      ticks.size > 0
        ? Plot.axisX([...ticks.keys()], { ...axisLook(ROWS_AXIS), text: [...ticks.values()] })
        : null,
      budgetBand(baseline.filter((each) => each.budget === budget).map(({ rows }) => rows)),
      ...all.flatMap((each) => levelLine(meanOf(each, measure), each.title)),
      ...lines,
    ],
  };
}
