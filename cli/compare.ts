import { Option, type Command } from 'commander';
import { parseBudgets } from '../protocol/budget.ts';
import { parseNumber } from '../protocol/typed-number.ts';
import {
  ALL_ROWS,
  learnerNames,
  measures,
  type Comparison,
  type ComparisonRequest,
} from '../protocol/comparison.ts';
import { UsageError } from '../protocol/errors.ts';
import { reportFormats } from '../protocol/exports.ts';
import {
  budgetsOf,
  budgetTitle,
  describeSetting,
  formatEstimate,
  formatSeconds,
  rankingAt,
  smallestWithin,
  standingsOf,
  type Standing,
} from '../protocol/standings.ts';
import { counted, formatCount, quoted } from '../protocol/words.ts';
import { entrantsOf } from '../worker/evaluate/compare.ts';
import { reportText } from '../worker/export/report/report.ts';
import { findMethod } from '../worker/methods/registry.ts';
import {
  collect,
  commaList,
  DATA_HELP,
  wholeNumber,
  withDataFlags,
  type DataFlags,
} from './data-flags.ts';
import { formatOf } from './output.ts';
import { parseMethodSettings } from './settings.ts';
import { print, tableLine, warn } from './terminal.ts';
import { withDataset } from './with-dataset.ts';

interface CompareFlags extends DataFlags {
  methods: string;
  budgets: string;
  learner: ComparisonRequest['learner'];
  seeds: number;
  corrupt?: number;
  within: number;
  set?: string[];
  json?: boolean;
  output?: string;
}

function percentage(text: string): number {
  const value = parseNumber(text.replace(/%$/, ''), 100);
  if (value >= 0 && value <= 100) return value;
  throw new UsageError(`${quoted(text)} is not a percentage from 0 to 100.`);
}

function requestOf({
  methods: list,
  budgets,
  learner,
  seeds,
  seed,
  corrupt,
  set = [],
}: CompareFlags): ComparisonRequest {
  const methods = commaList(list);
  const request = {
    methods,
    budgets: parseBudgets(budgets),
    parameters: parseMethodSettings(methods.map(findMethod), set),
    learner,
    seeds,
    seed,
    corrupt,
  };
  entrantsOf(request);
  return request;
}

function describe(comparison: Comparison, within: number): string {
  const [{ setting }, standings] = [comparison, standingsOf(comparison)];
  const [main] = setting.measures;
  const line = tableLine(22);
  const cellsOf = ({ rows, values, seconds }: Standing): string[] => [
    formatCount(rows),
    ...setting.measures.map((measure) => formatEstimate(values[measure])),
    formatSeconds(seconds),
  ];
  const all = standings.filter(({ method }) => method === ALL_ROWS);
  const smallest = smallestWithin(standings, within, main);
  const near = `within ${within} of all rows`;
  return [
    describeSetting(setting),
    '* marks the best, and those within noise of it.\n',
    line('', ['Rows', ...setting.measures.map((measure) => measures[measure].title), 'Selection']),
    ...all.map((each) => line(each.title, cellsOf(each).slice(0, -1))),
    ...budgetsOf(standings).flatMap((budget) => [
      `\nKeeping ${budgetTitle(budget)}`,
      ...rankingAt(standings, budget, main, setting).map(({ standing, leads, verdict }) =>
        line(`${leads ? '*' : ' '} ${standing.method}`, cellsOf(standing), verdict),
      ),
    ]),
    smallest
      ? `\nSmallest subset ${near}: ${smallest.method} at ${budgetTitle(smallest.budget)} (${counted(smallest.rows, 'row')}).\n`
      : `\nNo subset came ${near}. Try larger budgets.\n`,
  ].join('\n');
}

async function compare(paths: string[], flags: CompareFlags): Promise<void> {
  const [request, { output, json, within }] = [requestOf(flags), flags];
  const format = formatOf(output, reportFormats, 'a comparison is');
  await withDataset(paths, flags, async (curation, job) => {
    const comparison = await curation.compare(request, job);
    print(json ? reportText(comparison, 'json') : describe(comparison, within));
    if (output) await curation.write(output, Buffer.from(reportText(comparison, format)));
    warn(curation.summary.warnings);
  });
}

export function addCompare(program: Command): void {
  const command = program
    .command('compare')
    .description('train on the subset of each method at each budget, and rank them')
    .argument('<data...>', DATA_HELP)
    .requiredOption(
      '--methods <a,b>',
      'ids from `winnow methods`; random and all rows are always added',
    )
    .option(
      '--budgets <list>',
      'counts or shares, and "own" for a size that the method chooses',
      '1%,5%,10%,25%',
    )
    .addOption(
      new Option('--learner <kind>', 'what is trained on each subset')
        .choices(learnerNames)
        .default('mlp'),
    )
    .option('--seeds <n>', 'how many times to repeat everything', wholeNumber(1, 100), 3)
    .option(
      '--corrupt <percent>',
      'stress test: corrupt this share of the training labels first',
      percentage,
    )
    .option('--within <points>', 'name the smallest subset this close to all rows', percentage, 1)
    .option('--set <method.name=value>', "a method's parameter (repeatable)", collect)
    .option('--json', 'print JSON')
    .option('-o, --output <file>', 'also write .csv, .json or a self-contained .html report');
  withDataFlags(command).action(compare);
}
