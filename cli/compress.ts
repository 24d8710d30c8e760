import { Option, type Command } from 'commander';
import { UsageError } from '../protocol/errors.ts';
import type { Experiment } from '../protocol/experiment/experiment.ts';
import { DEFAULT_SEEDS, type CompressionRequest } from '../protocol/experiment/requests.ts';
import {
  compressionMethods,
  DEFAULT_WEIGHT_BUDGET,
  describeResult,
  parseClassOrder,
  parseRatio,
  parseWeightBudget,
  weightShare,
} from '../protocol/methods/compression.ts';
import type { Compression } from '../protocol/methods/compression.ts';
import { formatCount } from '../protocol/words.ts';
import { findMethod } from '../worker/index.ts';
import { collect, DATA_HELP, wholeNumber, withDataFlags, type DataFlags } from './data-flags.ts';
import { curveText, rankingText, tableText, withExperiment } from './experiment.ts';
import { formatOf, writeResult } from './output.ts';
import { parseSettings } from './settings.ts';
import { print, printable, printJson } from './terminal.ts';

interface CompressFlags extends DataFlags, Pick<CompressionRequest, 'method' | 'seeds'> {
  model?: string;
  inputScale?: number;
  inputOffset?: number;
  classes?: string[];
  budget: string;
  set?: string[];
  json?: boolean;
  output?: string;
}

function requestOf(flags: CompressFlags): CompressionRequest {
  const { model: path, inputScale: scale, inputOffset: offset, classes, output } = flags;
  if (path === undefined && (scale ?? offset ?? classes) !== undefined) {
    throw new UsageError('--input-scale, --input-offset and --classes need --model.');
  }
  formatOf(output, ['safetensors'], 'a network is');
  return {
    model: path === undefined ? undefined : { path, scale, offset, classes },
    method: flags.method,
    budget: parseWeightBudget(flags.budget),
    parameters: parseSettings(findMethod('model', 'corenet').parameters, flags.set ?? []),
    seeds: flags.seeds,
    seed: flags.seed,
  };
}

function describe(experiment: Experiment, report: Compression): string {
  const layers = report.layers.map(({ name, inputs, outputs, kept, dead, cancellation }) => [
    name,
    `${outputs} × ${inputs}`,
    weightShare(kept, inputs * outputs),
    formatCount(dead),
    formatCount(cancellation),
  ]);
  return [
    rankingText(experiment),
    curveText(experiment),
    tableText([['Layer', 'Shape', 'Kept', 'Dead neurons', 'Cancellation'], ...layers]),
    `${report.takes}\nWith seed ${report.result.seed}, ${describeResult(report)}\n`,
  ].join('\n');
}

async function run(paths: string[], flags: CompressFlags): Promise<void> {
  const [request, { json, output }] = [requestOf(flags), flags];
  await withExperiment(
    paths,
    flags,
    { kind: 'compress', request },
    async (experiment, curation, job) => {
      const report = experiment.compression as Compression;
      const { diagnostics, ...figures } = report;
      if (json) printJson(figures);
      else print(printable(describe(experiment, report)));
      if (output)
        await writeResult(curation, { result: experiment.id, format: 'safetensors' }, output, job);
    },
  );
}

export function addCompress(program: Command): void {
  const command = program
    .command('compress')
    .description('make a network sparse without retraining, and measure what that costs')
    .argument('<data...>', DATA_HELP)
    .option('--model <file>', 'a Linear/ReLU network as safetensors (default: train the proxy)')
    .option('--input-scale <ratio>', 'multiplies the features for it, such as 1/255', parseRatio)
    .option('--input-offset <ratio>', 'is added to them after that', parseRatio)
    .option('--classes <a,b>', 'the class of each of its outputs', parseClassOrder)
    .addOption(
      new Option('--method <id>', 'what makes the result')
        .choices(compressionMethods)
        .default('corenet'),
    )
    .option('--budget <size>', 'the weights to keep: a count or a share', DEFAULT_WEIGHT_BUDGET)
    .option('--set <name=value>', 'a parameter of corenet (repeatable)', collect)
    .option(
      '--seeds <n>',
      'how many times to repeat the sampling',
      wholeNumber(1, 100),
      DEFAULT_SEEDS,
    )
    .option('--json', 'print JSON')
    .option('-o, --output <file>', 'write the sparse network as .safetensors');
  withDataFlags(command).action(run);
}
