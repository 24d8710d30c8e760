import { InvalidArgumentError, Option, type Command } from 'commander';
import type { EngineOptions } from '../protocol/calls/calls.ts';
import {
  emptyLabelReadings,
  scalings,
  type OpenOptions,
  type Role,
} from '../protocol/dataset/dataset.ts';
import { labelledTasks } from '../protocol/dataset/tasks.ts';
import { UsageError } from '../protocol/errors.ts';

export const DATA_HELP =
  'files, folders or zips that belong together, a .winnow project, or the word "sample"';

export const OBJECTS_FLAG = ['--objects', 'for object detection: a row for each box'] as const;

const roleFlags = {
  features: 'a number or category to use as a feature',
  vector: 'a vector, or a number that is part of one',
  text: 'text to embed, or to show beside vectors',
  image: 'pictures to embed, or to show beside vectors',
  score: 'a score of your own',
  id: 'names the rows, and joins files',
  group: 'marks rows that belong together',
  split: 'holds train, validation or test',
  ignore: 'leave it out',
} satisfies Partial<Record<Role, string>>;

export interface DataFlags
  extends
    Pick<OpenOptions, 'scaling' | 'encoding' | 'decimal' | 'header' | 'sheet' | 'encoder' | 'task'>,
    Pick<OpenOptions, 'emptyLabels'>,
    EngineOptions,
    Partial<Record<keyof typeof roleFlags, string[]>> {
  labels?: string;
  edits?: string[];
  test?: string[];
  testLabels?: string;
  validation?: string[];
  target?: string[];
  label?: string | false;
  unnest?: boolean;
  unnestAll?: boolean;
  /** Only for the commands that declare `OBJECTS_FLAG`. */
  objects?: boolean;
  seed: number;
}

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };
}

export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

/** Reads "a, b". */
export function commaList(text: string): string[] {
  return text.split(',').map((each) => each.trim());
}

/** Refuses any of `names` that was given. `reason` ends the sentence that its name begins. */
export function refuseFlags<Flags>(
  flags: Flags,
  names: (keyof Flags & string)[],
  reason: string,
): void {
  const stray = names.find((name) => flags[name] !== undefined);
  if (stray) throw new UsageError(`--${stray} ${reason}.`);
}

/** The flags of every command that opens a dataset. */
export function withDataFlags(command: Command): Command {
  command
    .optionsGroup('Files:')
    .option('--labels <file>', 'a file with one label for each row')
    .option(
      '--answers, --edits <file>',
      'a filled-in queue, a Label Studio export, or edits from `winnow labels` (repeatable, applied in order)',
      collect,
    )
    .option('--test <file>', 'a file or folder of the test split (repeatable)', collect)
    .option('--test-labels <file>', "the test split's labels")
    .option(
      '--validation <file>',
      'a file of the validation split, or its labels (repeatable)',
      collect,
    )
    .option('--target <file>', 'the same: the rows that pds, influence and eer aim at', collect)
    .option('--sheet <name>', 'the sheet of a workbook')
    .option(
      '--unnest',
      "a row for each of a record's candidate responses that is verified, if a flag says",
    )
    .option('--unnest-all', 'a row for each candidate response, verified or not')
    .optionsGroup('Columns (repeatable; a name, a list such as a,b or a pattern such as "e*"):')
    .option('--label <column>', 'the column that holds the labels, or a 0/1 column for each label')
    .option('--no-label', 'take no column as the label');
  for (const [role, help] of Object.entries(roleFlags)) {
    command.option(`--${role} <column>`, help, collect);
  }
  return command
    .optionsGroup('Labels:')
    .addOption(
      new Option('--task <task>', 'what the label is, if not as guessed').choices(labelledTasks),
    )
    .addOption(
      new Option(
        '--empty-labels <meaning>',
        'with several labels: whether an empty cell is still unlabelled (the default), or none applies',
      ).choices(emptyLabelReadings),
    )
    .optionsGroup('Features:')
    .option('--encoder <name>', 'a pretrained encoder: auto, a Hugging Face id, or a folder')
    .addOption(
      new Option('--scaling <how>', 'scale each feature, or all by one factor').choices(scalings),
    )
    .optionsGroup('Text files (detected unless given):')
    .option('--encoding <name>', 'such as windows-1252 or shift_jis')
    .addOption(new Option('--decimal <mark>', 'the decimal mark').choices(['.', ',']))
    .option('--header', 'the first line names the columns')
    .option('--no-header', 'the first line is data')
    .optionsGroup('Engine:')
    .option('--seed <n>', 'the same seed gives the same result', wholeNumber(0, 2 ** 32 - 1), 0)
    .addOption(
      new Option('--device <kind>', 'where to compute').choices([
        'auto',
        'cpu',
        'webgpu',
        'cuda',
        'wasm',
      ]),
    )
    .option('--threads <n>', 'how many threads compute (default: all cores)', wholeNumber(1, 256))
    .option('--no-cache', 'neither read nor write cached embeddings and signals');
}

export function openOptionsOf(flags: DataFlags): OpenOptions {
  const { labels, label, scaling, encoding, decimal, header, sheet, encoder } = flags;
  const roles: OpenOptions['roles'] = (
    Object.keys(roleFlags) as (keyof typeof roleFlags)[]
  ).flatMap((role) => (flags[role] ?? []).map((column) => ({ column, role })));
  if (label) roles.push({ column: label, role: 'label' });
  return {
    labelsFile: labels,
    testFiles: flags.test,
    validationFiles: [...(flags.validation ?? []), ...(flags.target ?? [])],
    testLabelsFile: flags.testLabels,
    onlyGivenInputs: Boolean(flags.features ?? flags.vector ?? flags.text ?? flags.image),
    encoder,
    sheet,
    unnest: flags.unnestAll ? 'all' : flags.unnest ? 'verified' : undefined,
    roles,
    labelled: label !== false,
    task: flags.task,
    emptyLabels: flags.emptyLabels,
    scaling,
    encoding,
    decimal,
    header,
  };
}

export function engineOptionsOf({ device, cache, threads, embedText }: DataFlags): EngineOptions {
  return { device, cache, threads, embedText };
}
