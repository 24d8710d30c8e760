import type { Experiment } from '../../../protocol/experiment/experiment.ts';
import { standingsOf } from '../../../protocol/experiment/standings.ts';
import type { ReportFormat, ReportOptions } from '../../../protocol/exports.ts';
import { htmlReport } from './html.ts';

function rounded(value: number | null | undefined): number | null {
  return typeof value === 'number' ? Number(value.toFixed(3)) : null;
}

/** A record for each method and budget. Measures are percents, and `stderr` is that of the one before it. */
function recordsOf(experiment: Experiment): Record<string, string | number | null>[] {
  const { measures } = experiment.setting;
  const [main, ...others] = measures.filter((measure) => measure !== 'auc');
  return standingsOf(experiment).map(({ method, budget, rows, seconds, seeds, values }) => ({
    method,
    budget,
    rows,
    // The field is there with or without labels, so that scripts can rely on it.
    accuracy: null,
    [main]: rounded(values[main]?.mean),
    stderr: rounded(values[main]?.stderr),
    ...Object.fromEntries(others.map((measure) => [measure, rounded(values[measure]?.mean)])),
    ...(values.auc && { auc: rounded(values.auc.mean), aucStderr: rounded(values.auc.stderr) }),
    seconds: rounded(seconds),
    seeds,
  }));
}

export function reportText(
  experiment: Experiment,
  format: ReportFormat,
  options: ReportOptions = {},
): string {
  if (format === 'html') return htmlReport(experiment, options);
  const records = recordsOf(experiment);
  if (format === 'json') return `${JSON.stringify(records, null, 2)}\n`;
  // Every cell is a number or one of our own ids, so none needs quoting.
  return [Object.keys(records[0]), ...records.map(Object.values)]
    .map((cells) => `${cells.join()}\n`)
    .join('');
}
