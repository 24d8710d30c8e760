import type { Command } from 'commander';
import { labelFormats } from '../protocol/dataset/edits.ts';
import { UsageError } from '../protocol/errors.ts';
import { counted, formatCount } from '../protocol/words.ts';
import { findMethod } from '../worker/index.ts';
import { collect, DATA_HELP, withDataFlags, type DataFlags } from './data-flags.ts';
import { destinationOf, formatOf } from './output.ts';
import { checkedSettings } from './settings.ts';
import { tell, warn } from './terminal.ts';
import { withDataset } from './with-dataset.ts';

export interface LabelsFlags extends DataFlags {
  pseudo?: boolean;
  set?: string[];
  output?: string;
}

export async function labels(paths: string[], flags: LabelsFlags): Promise<void> {
  const { output, set = [], seed } = flags;
  const format = formatOf(output, labelFormats, 'labels are');
  if (set.length > 0 && !flags.pseudo) throw new UsageError('--set goes with --pseudo.');
  const parameters = checkedSettings(findMethod('pseudo-labels', 'dash').parameters, set);

  // This file holds every edit, so it may replace one that they were read from.
  await withDataset(paths, { ...flags, outputHoldsEdits: true }, async (curation, job) => {
    const { summary } = curation;
    const pseudo = flags.pseudo
      ? await curation.pseudoLabels({ parameters, seed }, job)
      : undefined;
    const [path, writing] = destinationOf(output, job);
    const { warnings: notes } = await (pseudo
      ? curation.exportResult({ result: pseudo.id, format, path }, writing)
      : curation.exportLabels({ format, path }, writing));
    warn([...summary.warnings, ...(pseudo?.warnings ?? []), ...notes]);
    const { relabelled, dropped, kept } = summary.edits;
    tell(
      `${counted(summary.rowCount, 'row')}: ${formatCount(relabelled)} relabelled, ${formatCount(dropped)} dropped, ${formatCount(kept)} kept.`,
    );
    if (pseudo) tell(pseudo.explanation);
  });
}

export function addLabels(program: Command): void {
  const command = program
    .command('labels')
    .description("write every row's label after the edits, and where it came from")
    .argument('<data...>', DATA_HELP)
    .option('--pseudo', "add Dash's labels for unlabelled rows, in columns of their own")
    .option('--set <name=value>', 'a parameter of dash (repeatable)', collect)
    .option('-o, --output <file>', '.csv, .jsonl or .parquet (default: CSV on stdout)');
  withDataFlags(command).action(labels);
}
