import type { Experiment } from '../../../protocol/experiment/experiment.ts';
import type { ReportFormat, ReportOptions } from '../../../protocol/exports.ts';
import { spelledCell } from '../writers/csv.ts';
import { htmlReport } from './html.ts';
import { recordsOf, type Figures, type ReportRecord } from './records.ts';

/** The lines for a column's values follow the one for all the held-out rows, which has no value. */
function csvOf(records: ReportRecord[]): string {
  const lines = records.flatMap(({ figures, slices = [] }): Figures[] => {
    const { method, budget, rows, seeds } = figures;
    return [figures, ...slices.map((slice) => ({ method, budget, rows, seeds, ...slice }))];
  });
  const fields = [...new Set(lines.flatMap(Object.keys))];
  return [fields, ...lines.map((line) => fields.map((field) => line[field]))]
    .map((cells) => `${cells.map((cell) => spelledCell(String(cell ?? ''))).join()}\n`)
    .join('');
}

export function reportText(
  experiment: Experiment,
  format: ReportFormat,
  options: ReportOptions = {},
): string {
  if (format === 'html') return htmlReport(experiment, options);
  const records = recordsOf(experiment, options.verdicts);
  if (format === 'csv') return csvOf(records);
  const nested = records.map(({ figures, slices }) => ({ ...figures, slices }));
  return `${JSON.stringify(nested, null, 2)}\n`;
}
