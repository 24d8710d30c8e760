/** A comparison's results for each value of one column, among the held-out rows. */
import { formatCount } from '../words.ts';
import { shortTitle } from './entrants.ts';
import { ALL_ROWS, type Setting } from './experiment.ts';
import { measureOf } from './measures.ts';
import type { Standing } from './standings.ts';
import { estimateOf, formatEstimate, type Estimate } from './verdict.ts';
import type { TextColumn } from './words.ts';

/** Recipes with a step switched off are shown only while the table stays this narrow. */
const MOST_COLUMNS = 8;

/** In step with `setting.split.slices`. Undefined for a slice that could not be measured. */
export function sliceEstimates({ trials }: Standing, { split }: Setting): (Estimate | undefined)[] {
  return (split?.slices ?? []).map((_, at) => {
    const estimate = estimateOf(trials.map(({ slices }) => slices?.[at] ?? NaN));
    return Number.isNaN(estimate.mean) ? undefined : estimate;
  });
}

/** A line of the table is a position in `setting.split.slices`, and the first column names it. */
export function sliceColumns(
  standings: Standing[],
  budget: string,
  setting: Setting,
): TextColumn<number>[] {
  const { column = '', measure = '', slices = [] } = setting.split ?? {};
  const all = standings.filter((each) => each.budget === budget || each.method === ALL_ROWS);
  const shown = all.length > MOST_COLUMNS ? all.filter(({ off }) => !off) : all;
  return [
    { title: column, cell: (at) => slices[at].name },
    { title: 'Held-out rows', cell: (at) => formatCount(slices[at].rows) },
    ...shown.map((standing): TextColumn<number> => {
      const estimates = sliceEstimates(standing, setting);
      return {
        title: shortTitle(standing, setting),
        cell: (at) => formatEstimate(estimates[at], measureOf(measure, setting).decimals),
      };
    }),
  ];
}

export function sliceTitle({ split }: Setting): string {
  return split ? `${measureOf(split.measure, {}).title} by ${split.column}` : '';
}

export const SLICE_CAVEAT =
  'A figure from a few held-out rows is rough, however little it varies between seeds.';
