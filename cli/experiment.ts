/** What the four commands that measure methods have in common. */
import { ALL_ROWS, type Experiment } from '../protocol/experiment/experiment.ts';
import { experimentKinds } from '../protocol/experiment/kinds.ts';
import { measures } from '../protocol/experiment/measures.ts';
import type { ExperimentKind, ExperimentRequests } from '../protocol/experiment/requests.ts';
import { budgetsOf, rankingAt, standingsOf } from '../protocol/experiment/standings.ts';
import { formatEstimate } from '../protocol/experiment/verdict.ts';
import {
  budgetTitle,
  describeExperiment,
  LEADERS,
  rankingColumns,
} from '../protocol/experiment/words.ts';
import { formatCount } from '../protocol/words.ts';
import { checkRequest, type Curation, type Job, type ResultOf } from '../worker/index.ts';
import type { DataFlags } from './data-flags.ts';
import { warn } from './terminal.ts';
import { withDataset } from './with-dataset.ts';

/** Sets cells out in columns. The first, and those that `isWords` picks, are aligned left. */
export function tableText(table: string[][], isWords = (column: number) => column < 0): string {
  const aligned = (cell: string, column: number): string => {
    const width = Math.max(...table.map((cells) => cells[column]?.length ?? 0));
    return column === 0 || isWords(column) ? cell.padEnd(width) : cell.padStart(width);
  };
  return table.map((cells) => `${cells.map(aligned).join('  ').trimEnd()}\n`).join('');
}

/** A column for each method, and a line for each budget or each point of its curve. */
export function curveText(experiment: Experiment): string {
  const { kind, methods, measures: measured } = experiment.setting;
  const [standings, lines] = [standingsOf(experiment), new Map<string, string[]>()];
  const measure = standings[0].curve.length > 0 ? measured[measured.length - 1] : measured[0];
  for (const { method, budget, curve, values } of standings.filter(
    (each) => each.method !== ALL_ROWS,
  )) {
    const points = curve.map(({ x, value }) => [formatCount(x), value] as const);
    for (const [name, value] of points.length > 0 ? points : [[budget, values[measure]] as const]) {
      const cells = lines.get(name) ?? [];
      cells[methods.findIndex(({ id }) => id === method)] = formatEstimate(value);
      lines.set(name, cells);
    }
  }
  const header = [
    experimentKinds[kind].rows,
    ...methods.flatMap(({ id }) => (id === ALL_ROWS ? [] : id)),
  ];
  const table = tableText([header, ...Array.from(lines, ([name, cells]) => [name, ...cells])]);
  return `${measures[measure].title}, in percent\n${table}`;
}

/** The ranking at the budget that was asked for, or else at each. */
export function rankingText(experiment: Experiment): string {
  const [{ setting }, standings] = [experiment, standingsOf(experiment)];
  const columns = rankingColumns(setting);
  const tables = (setting.budget ? [setting.budget] : budgetsOf(standings)).map((budget) => {
    const lines = rankingAt(standings, budget, setting.measures[0], setting).map((each) => [
      `${each.leads ? '*' : ' '} ${each.method === ALL_ROWS ? each.title : each.method}`,
      ...columns.map(({ cell }) => cell(each)),
    ]);
    const header = [`At ${budgetTitle(budget, setting)}`, ...columns.map(({ title }) => title)];
    return tableText([header, ...lines], (column) => Boolean(columns[column - 1].loses));
  });
  return [`${describeExperiment(experiment)}\n* marks ${LEADERS}.\n`, ...tables].join('\n');
}

/** Checks the request, opens the dataset, runs the experiment, and warns after `show` has printed it. */
export async function withExperiment<Kind extends ExperimentKind>(
  paths: string[],
  flags: DataFlags,
  asked: { kind: Kind; request: ExperimentRequests[Kind] },
  show: (experiment: ResultOf<'experiment'>, curation: Curation, job: Job) => void | Promise<void>,
  settle?: (curation: Curation) => Promise<ExperimentRequests[Kind]>,
): Promise<void> {
  await checkRequest('experiment', asked);
  await withDataset(paths, flags, async (curation, job) => {
    const experiment = await curation.experiment(
      { ...asked, request: (await settle?.(curation)) ?? asked.request },
      job,
    );
    await show(experiment, curation, job);
    warn([...curation.summary.warnings, ...(experiment.warnings ?? [])]);
  });
}
