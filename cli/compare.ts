import { Option, type Command } from 'commander';
import { UsageError } from '../protocol/errors.ts';
import { DEFAULT_SEEDS, learnerNames } from '../protocol/experiment/requests.ts';
import type { ComparisonRequest } from '../protocol/experiment/requests.ts';
import { standingsOf } from '../protocol/experiment/standings.ts';
import { describeSmallest } from '../protocol/experiment/words.ts';
import { reportFormats } from '../protocol/exports.ts';
import { parseBudgets } from '../protocol/methods/budget.ts';
import { parseNumber } from '../protocol/typed-number.ts';
import { quoted } from '../protocol/words.ts';
import { findMethod } from '../worker/index.ts';
import { collect, commaList, DATA_HELP, wholeNumber, withDataFlags } from './data-flags.ts';
import type { DataFlags } from './data-flags.ts';
import { rankingText, withExperiment } from './experiment.ts';
import { formatOf, writeResult } from './output.ts';
import { parseMethodSettings } from './settings.ts';
import { print, printable } from './terminal.ts';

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
  return {
    methods,
    budgets: parseBudgets(budgets),
    parameters: parseMethodSettings(
      methods.map((id) => findMethod('subset', id)),
      set,
    ),
    learner,
    seeds,
    seed,
    corrupt,
  };
}

async function compare(paths: string[], flags: CompareFlags): Promise<void> {
  const [request, { output, json, within }] = [requestOf(flags), flags];
  const format = formatOf(output, reportFormats, 'a comparison is');
  await withExperiment(
    paths,
    flags,
    { kind: 'compare', request },
    async (comparison, curation, job) => {
      const { id: result, setting } = comparison;
      const smallest = describeSmallest(
        standingsOf(comparison),
        within,
        setting.measures[0],
        setting,
      );
      if (json) await writeResult(curation, { result, format: 'json' }, undefined, job);
      else print(printable(`${rankingText(comparison)}\n${smallest}\n`));
      if (output) await writeResult(curation, { result, format, within }, output, job);
    },
  );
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
    .option(
      '--seeds <n>',
      'how many times to repeat everything',
      wholeNumber(1, 100),
      DEFAULT_SEEDS,
    )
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
