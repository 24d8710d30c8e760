import { Option, type Command } from 'commander';
import {
  describeJudging,
  describeResult,
  placingsOf,
  scoreTitle,
  standingAt,
  weightBudgetsOf,
  weightShare,
} from '../protocol/compression-standings.ts';
import {
  compressionMethods,
  DEFAULT_WEIGHT_BUDGET,
  parseClassOrder,
  parseRatio,
  parseWeightBudget,
  pruners,
  prunerTitles,
  type Compression,
  type CompressionRequest,
} from '../protocol/compression.ts';
import { UsageError } from '../protocol/errors.ts';
import { formatEstimate } from '../protocol/estimates.ts';
import { formatCount } from '../protocol/words.ts';
import { compress } from '../worker/evaluate/compression/compress.ts';
import { writeModel } from '../worker/export/model.ts';
import { corenet } from '../worker/methods/corenet/corenet.ts';
import { collect, DATA_HELP, wholeNumber, withDataFlags, type DataFlags } from './data-flags.ts';
import { formatOf } from './output.ts';
import { checkedSettings } from './settings.ts';
import { print, printable, printJson, tableLine, warn } from './terminal.ts';
import { withDataset } from './with-dataset.ts';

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
    parameters: checkedSettings(corenet.parameters, flags.set),
    seeds: flags.seeds,
    seed: flags.seed,
  };
}

function describe(report: Compression): string {
  const line = tableLine(14);
  const { weights, result, denseAccuracy } = report;
  return [
    describeJudging(report),
    `${report.takes} ${report.gives}\n`,
    `${scoreTitle(report)} in percent; the dense network has ${(denseAccuracy ?? 100).toFixed(1)}.`,
    line('Weights kept', Object.values(prunerTitles)),
    ...weightBudgetsOf(report).map((budget) =>
      line(
        weightShare(budget, weights),
        pruners.map((pruner) => formatEstimate(standingAt(report, pruner, budget).score)),
      ),
    ),
    '',
    line(`At ${weightShare(result.budget, weights)}`, [
      'Weights',
      scoreTitle(report),
      'Output err. %',
    ]),
    ...placingsOf(report).map(({ pruner, kept, score, relativeError, verdict }) =>
      line(
        prunerTitles[pruner],
        [formatCount(kept), formatEstimate(score), formatEstimate(relativeError)],
        verdict,
      ),
    ),
    '',
    line('Layer', ['Shape', 'Kept', 'Dead neurons', 'Cancellation']),
    ...report.layers.map(({ name, inputs, outputs, kept, dead, cancellation }) =>
      line(name, [
        `${outputs} × ${inputs}`,
        weightShare(kept, inputs * outputs),
        formatCount(dead),
        formatCount(cancellation),
      ]),
    ),
    `\nWith seed ${result.seed}, ${describeResult(report)}\n`,
  ].join('\n');
}

async function run(paths: string[], flags: CompressFlags): Promise<void> {
  const request = requestOf(flags);
  await withDataset(paths, flags, async ({ desk, summary }, job) => {
    const compressed = await compress(desk, request, job);
    const { diagnostics, ...figures } = compressed.report;
    if (flags.json) printJson(figures);
    else print(printable(describe(compressed.report)));
    warn([...summary.warnings, ...figures.warnings]);
    if (flags.output) await writeModel(compressed, desk.services.compute.kind, flags.output);
  });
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
    .option('--seeds <n>', 'how many times to repeat the sampling', wholeNumber(1, 100), 3)
    .option('--json', 'print JSON')
    .option('-o, --output <file>', 'write the sparse network as .safetensors');
  withDataFlags(command).action(run);
}
