import { extname } from 'node:path';
import { Option, type Command } from 'commander';
import type { Update } from '../protocol/calls/calls.ts';
import { UsageError } from '../protocol/errors.ts';
import {
  CONCURRENCY,
  describeRetry,
  TOP,
  type EndpointRequest,
} from '../protocol/methods/tokens.ts';
import { counted, formatCount } from '../protocol/words.ts';
import { checkRequest, type Curation, type Job, type ModelScoring } from '../worker/index.ts';
import { DATA_HELP, wholeNumber, withDataFlags, type DataFlags } from './data-flags.ts';
import { requirePath } from './dynamics-flag.ts';
import { destinationOf } from './output.ts';
import { scoreRecording } from './score-dynamics.ts';
import { tell, warn } from './terminal.ts';
import { withDataset } from './with-dataset.ts';

interface ScoreFlags extends DataFlags {
  endpoint?: string;
  model?: string;
  referenceModel?: string;
  referenceEndpoint?: string;
  concurrency?: number;
  top?: number;
  texts?: boolean;
  dynamics?: string;
  output?: string;
}

const ENDPOINT_FLAGS = [
  'endpoint',
  'model',
  'referenceModel',
  'referenceEndpoint',
  'concurrency',
  'top',
];

async function writeTexts(paths: string[], flags: ScoreFlags): Promise<void> {
  await withDataset(paths, flags, async (curation, job) => {
    const [path, writing] = destinationOf(flags.output, job);
    const { rows } = await curation.exportTexts({ path }, writing);
    const { rowCount, language, warnings } = curation.summary;
    warn(warnings);
    tell(
      `Wrote the text of ${formatCount(rows)} of ${counted(rowCount, 'row')}, read as ${language}.`,
    );
  });
}

function requestOf(flags: ScoreFlags): EndpointRequest {
  const { endpoint: url, model, referenceModel, referenceEndpoint, concurrency, top } = flags;
  if (!url || !model)
    throw new UsageError(
      'Give --model, with --endpoint if it is served elsewhere; or --texts to score the rows yourself, or --dynamics for a recorded run.',
    );
  const key = process.env.WINNOW_API_KEY;
  return { url, model, key, referenceModel, referenceUrl: referenceEndpoint, concurrency, top };
}

function tellRetry(update: Update): void {
  if (update.type === 'retry' && update.retry) tell(describeRetry(update.retry));
}

/** Scores by the model on this machine, unless an endpoint serves it. */
async function scorerOf(
  flags: ScoreFlags,
): Promise<(curation: Curation, output: string, job: Job) => Promise<Omit<ModelScoring, 'model'>>> {
  const { endpoint, model, referenceModel } = flags;
  if (endpoint !== undefined || !model) {
    const request = requestOf(flags);
    await checkRequest('scoreByEndpoint', request);
    return (curation, output, job) =>
      curation.scoreByEndpoint({ ...request, output }, job, tellRetry);
  }
  if ([flags.referenceEndpoint, flags.concurrency, flags.top].some((each) => each !== undefined))
    throw new UsageError('--reference-endpoint, --concurrency and --top go with --endpoint.');
  return (curation, output, job) => curation.scoreByModel({ model, referenceModel, output }, job);
}

async function score(paths: string[], flags: ScoreFlags): Promise<void> {
  const { output, dynamics } = flags;
  requirePath(dynamics);
  if (dynamics) return scoreRecording(paths, { ...flags, dynamics });
  if (output && !['.jsonl', '.ndjson'].includes(extname(output).toLowerCase()))
    throw new UsageError('The output is JSON Lines. Give it a name that ends in .jsonl.');
  if (flags.texts) return writeTexts(paths, flags);

  const scoreInto = await scorerOf(flags);
  if (!output) throw new UsageError('Give -o FILE.jsonl for the scores.');
  await withDataset(paths, flags, async (curation, job) => {
    const { rowCount, language: form } = curation.summary;
    warn(curation.summary.warnings);
    const { warnings, scored, resumed } = await scoreInto(curation, output, job);
    warn(warnings);
    const earlier = resumed > 0 ? ` (${formatCount(resumed)} in an earlier run)` : '';
    tell(
      `Scored ${formatCount(scored)} of ${counted(rowCount, 'row')}${earlier}, read as ${form}.`,
    );
    tell(`Give them to a method with --set signals=${output}`);
  });
}

export function addScore(program: Command): void {
  const command = program
    .command('score')
    .description('score every row by a language model, or by a recorded run')
    .argument('<data...>', DATA_HELP)
    .option(
      '--endpoint <url>',
      'an OpenAI-compatible server, such as http://localhost:8000/v1; its key is read from WINNOW_API_KEY',
    )
    .option(
      '--model <name>',
      'an id from `winnow language-models`, a Hugging Face id or a folder; or the model as the endpoint knows it',
    )
    .option('--reference-model <name>', 'a better model with the same tokenizer')
    .option('--reference-endpoint <url>', 'where that one is served, if elsewhere')
    .option(
      '--concurrency <n>',
      `requests at once (default: ${CONCURRENCY.default})`,
      wholeNumber(1, CONCURRENCY.most),
    )
    .option(
      '--top <n>',
      `likeliest tokens to ask for at each place (default: ${TOP.default})`,
      wholeNumber(0, TOP.most),
    )
    .addOption(
      new Option('--texts', "send nothing: write each row's id, text and target spans").conflicts(
        ENDPOINT_FLAGS,
      ),
    )
    .addOption(
      new Option('--dynamics <path>', "write a recorded run's difficulty scores, as CSV").conflicts(
        [...ENDPOINT_FLAGS, 'texts'],
      ),
    )
    .option(
      '-o, --output <file>',
      'a .jsonl file, whose unfinished scores are resumed; or that .csv',
    );
  withDataFlags(command).action(score);
}
