/** The Markdown of docs/papers.md below its introduction. */
import { estimateOf, formatEstimate } from '../../protocol/experiment/verdict.ts';
import { markdownTable } from '../report.ts';
import { answerOf, directionOf } from './directions.ts';
import type { Check, Description, Outcome, Runs, Table } from './paper.ts';

export interface Result extends Description, Outcome {
  title: string;
}

function cellOf(cell: Runs | string, decimals?: number): string {
  return typeof cell === 'string' ? cell : formatEstimate(estimateOf(cell), decimals);
}

function tableOf({ measure, columns, rows, decimals }: Table): string {
  return markdownTable(
    [measure, ...columns],
    rows.map((row) => row.map((cell) => cellOf(cell, decimals))),
  );
}

function checkCells(check: Check): string[] {
  const { gap, verdict } = directionOf(check);
  const size = formatEstimate({ ...gap, mean: Math.abs(gap.mean) }, check.decimals);
  const signed = parseFloat(size) === 0 ? size : `${gap.mean > 0 ? '+' : '−'}${size}`;
  return [check.claim, signed, String(check.ahead.length), verdict];
}

function summaryCells({ name, claim, experiment, headline, checks }: Result): string[] {
  const figures = Object.entries(headline.runs).map(
    ([entrant, runs]) => `${entrant} ${cellOf(runs, headline.decimals).replaceAll(' ', '&nbsp;')}`,
  );
  return [
    `[${name}](#${name.toLowerCase().replaceAll(' ', '-')})`,
    claim,
    experiment,
    `${headline.measure}: ${figures.join(', ')}`,
    answerOf(checks),
  ];
}

export function sectionOf({ name, title, setting, reason, checks, tables }: Result): string {
  const holds = checks.every((check) => directionOf(check).verdict === 'holds');
  if (!holds && !reason) console.error(`${name}: a claim does not hold, and no reason is given.`);
  return [
    `### ${name}`,
    `_${title}_. ${setting}`,
    ...tables.map(tableOf),
    markdownTable(['Claim', 'Lead', 'Seeds', 'Verdict'], checks.map(checkCells)),
    ...(holds || !reason ? [] : [`**Likely reason.** ${reason}`]),
  ].join('\n\n');
}

export function summaryOf(results: Result[]): string {
  const header = ['Paper', 'Its claim', 'Our experiment', 'Our result', 'Holds?'];
  return markdownTable(header, results.map(summaryCells));
}
