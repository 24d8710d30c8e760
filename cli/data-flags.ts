import { InvalidArgumentError, Option, type Command } from 'commander';
import type { EngineOptions } from '../protocol/calls.ts';
import { scalings, type OpenOptions, type Role } from '../protocol/dataset.ts';

export const DATA_HELP = 'files that describe the same rows, or the word "sample"';

const roleFlags = {
  features: 'use this column as a feature',
  score: 'use this column as a score of your own',
  id: 'this column names the rows',
  ignore: 'leave this column out',
} satisfies Partial<Record<Role, string>>;

export interface DataFlags
  extends
    Pick<OpenOptions, 'scaling' | 'encoding' | 'decimal' | 'header'>,
    EngineOptions,
    Partial<Record<keyof typeof roleFlags, string[]>> {
  labels?: string;
  label?: string | false;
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

/** The flags of every command that opens a dataset. */
export function withDataFlags(command: Command): Command {
  command
    .optionsGroup('Columns:')
    .option('--labels <file>', 'a file with one label for each row')
    .option('--label <column>', 'the column that holds the labels')
    .option('--no-label', 'take no column as the label');
  for (const [role, help] of Object.entries(roleFlags)) {
    command.option(`--${role} <column>`, `${help} (repeatable)`, collect);
  }
  return command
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
      new Option('--device <kind>', 'where to compute').choices(['auto', 'cpu', 'webgpu', 'cuda']),
    )
    .option('--threads <n>', 'how many threads compute (default: all cores)', wholeNumber(1, 256))
    .option('--no-cache', 'neither read nor write cached signals');
}

export function openOptionsOf(flags: DataFlags): OpenOptions {
  const { labels, label, scaling, encoding, decimal, header } = flags;
  const roles: OpenOptions['roles'] = (
    Object.keys(roleFlags) as (keyof typeof roleFlags)[]
  ).flatMap((role) => (flags[role] ?? []).map((column) => ({ column, role })));
  if (label) roles.push({ column: label, role: 'label' });
  return {
    labelsFile: labels,
    roles,
    labelled: label !== false,
    scaling,
    encoding,
    decimal,
    header,
  };
}

export function engineOptionsOf({ device, cache, threads }: DataFlags): EngineOptions {
  return { device, cache, threads };
}
