import type { Command } from 'commander';
import type { DatasetSummary } from '../protocol/dataset.ts';
import { counted, describeSplits, formatCount } from '../protocol/words.ts';
import { DATA_HELP, withDataFlags, type DataFlags } from './data-flags.ts';
import { print, printable, printJson, warn } from './terminal.ts';
import { withDataset } from './with-dataset.ts';

const MOST_LISTED = 30;

function indented(lines: string[]): string[] {
  const more =
    lines.length > MOST_LISTED ? [`… and ${formatCount(lines.length - MOST_LISTED)} more`] : [];
  return [...lines.slice(0, MOST_LISTED), ...more].map((line) => `  ${line}`);
}

function describe(summary: DatasetSummary): string {
  const { name, rowCount, dimensions, features, label, classes, splits, excluded } = summary;
  const lines = [
    `${name}: ${counted(rowCount, 'row')}${describeSplits(splits)}`,
    `Features: ${features}; ${counted(dimensions, 'dimension')}`,
    label === null
      ? 'Label: none'
      : `Label: ${label}; ${counted(classes.length, 'class', 'classes')}`,
    ...indented(classes.map((each) => `${formatCount(each.count).padStart(9)}  ${each.name}`)),
    `Unusable rows: ${formatCount(excluded.length)}`,
    ...indented(excluded.map(({ row, reason }) => `row ${row}: ${reason}`)),
  ];
  return `${printable(lines.join('\n'))}\n`;
}

export function addInspect(program: Command): void {
  const command = program
    .command('inspect')
    .description('show what is taken as features and label, and which rows are unusable')
    .argument('<data...>', DATA_HELP)
    .option('--json', 'print JSON');
  withDataFlags(command).action((paths: string[], flags: DataFlags & { json?: boolean }) =>
    withDataset(paths, flags, ({ summary }) => {
      const { rowCount: rows, dimensions, features, label, splits, excluded, warnings } = summary;
      const classes = Object.fromEntries(summary.classes.map(({ name, count }) => [name, count]));
      if (flags.json)
        return printJson({
          rows,
          dimensions,
          features,
          label,
          classes,
          splits,
          excluded,
          warnings,
        });
      print(describe(summary));
      warn(warnings);
    }),
  );
}
