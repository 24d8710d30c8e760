/** What the four commands that measure methods have in common. */
import type { Update } from '../protocol/calls/calls.ts';
import { ALL_ROWS, type Experiment } from '../protocol/experiment/experiment.ts';
import { experimentKinds } from '../protocol/experiment/kinds.ts';
import { measureOf } from '../protocol/experiment/measures.ts';
import type { ExperimentKind, ExperimentRequests } from '../protocol/experiment/requests.ts';
import { SLICE_CAVEAT, sliceColumns, sliceTitle } from '../protocol/experiment/slices.ts';
import { budgetsOf, rankingAt, standingsOf } from '../protocol/experiment/standings.ts';
import { describeWhole, stepColumns, stepVerdicts } from '../protocol/experiment/step-verdicts.ts';
import { formatEstimate } from '../protocol/experiment/verdict.ts';
import {
  budgetTitle,
  describeExperiment,
  LEADERS,
  rankingColumns,
  type TextColumn,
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
  const { title, isPercent, decimals } = measureOf(measure, experiment.setting);
  for (const { method, budget, curve, values } of standings.filter(
    (each) => each.method !== ALL_ROWS,
  )) {
    const points = curve.map(({ x, value }) => [formatCount(x), value] as const);
    for (const [name, value] of points.length > 0 ? points : [[budget, values[measure]] as const]) {
      const cells = lines.get(name) ?? [];
      cells[methods.findIndex(({ id }) => id === method)] = formatEstimate(value, decimals);
      lines.set(name, cells);
    }
  }
  const header = [
    experimentKinds[kind].rows,
    ...methods.flatMap(({ id }) => (id === ALL_ROWS ? [] : id)),
  ];
  const table = tableText([header, ...Array.from(lines, ([name, cells]) => [name, ...cells])]);
  return `${title}${isPercent ? ', in percent' : ''}\n${table}`;
}

/** Columns of verdicts are aligned left. */
function columnsText<Row>(rows: Row[], columns: TextColumn<Row>[]): string {
  const lines = rows.map((row) => columns.map(({ cell }) => cell(row).replace(/\s*\n\s*/g, ' ')));
  const header = columns.map(({ title }) => title);
  return tableText([header, ...lines], (column) => Boolean(columns[column].loses));
}

/** The ranking at the budget that was asked for, or else at each, with its steps and slices. */
export function rankingText(experiment: Experiment): string {
  const [{ setting }, standings] = [experiment, standingsOf(experiment)];
  const [measure] = setting.measures;
  const isTitled = (method: string): boolean =>
    method === ALL_ROWS || setting.methods.some(({ id, steps }) => id === method && steps);
  const tables = (setting.budget ? [setting.budget] : budgetsOf(standings)).flatMap((budget) => {
    const name: TextColumn = {
      title: `At ${budgetTitle(budget, setting)}`,
      cell: ({ leads, method, title }) =>
        `${leads ? '*' : ' '} ${isTitled(method) ? title : method}`,
    };
    const slices = setting.split && [...setting.split.slices.keys()];
    return [
      columnsText(rankingAt(standings, budget, measure, setting), [
        name,
        ...rankingColumns(setting),
      ]),
      ...stepVerdicts(standings, budget, measure, setting).map(
        ({ whole, verdicts }) =>
          `${describeWhole(whole, measure, setting)}\n${columnsText(verdicts, stepColumns(measure, setting))}`,
      ),
      ...(slices
        ? [
            `${sliceTitle(setting)}. ${SLICE_CAVEAT}\n${columnsText(slices, sliceColumns(standings, budget, setting))}`,
          ]
        : []),
    ];
  });
  return [`${describeExperiment(experiment)}\n* marks ${LEADERS}.\n`, ...tables].join('\n');
}

/** Checks the request, opens the dataset, runs the experiment, and warns after `show` has printed it. */
export async function withExperiment<Kind extends ExperimentKind>(
  paths: string[],
  flags: DataFlags,
  {
    listener,
    ...asked
  }: { kind: Kind; request: ExperimentRequests[Kind]; listener?(update: Update): void },
  show: (experiment: ResultOf<'experiment'>, curation: Curation, job: Job) => void | Promise<void>,
  settle?: (curation: Curation, job: Job) => Promise<ExperimentRequests[Kind]>,
  open?: (job: Job) => Promise<Curation>,
): Promise<void> {
  await checkRequest('experiment', asked);
  await withDataset(
    paths,
    flags,
    async (curation, job) => {
      const experiment = await curation.experiment(
        { ...asked, request: (await settle?.(curation, job)) ?? asked.request },
        job,
        listener,
      );
      await show(experiment, curation, job);
      warn([...curation.summary.warnings, ...(experiment.warnings ?? [])]);
    },
    open,
  );
}
