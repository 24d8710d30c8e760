import type { Command } from 'commander';
import { inputRoles, offerOf, type DatasetSummary } from '../protocol/dataset/dataset.ts';
import { counted, describeSplits, formatCount } from '../protocol/words.ts';
import { readDataset, type Curation } from '../worker/index.ts';
import {
  DATA_HELP,
  engineOptionsOf,
  openOptionsOf,
  withDataFlags,
  type DataFlags,
} from './data-flags.ts';
import { projectToOpen } from './project-flags.ts';
import { print, printable, printJson, terminalJob, warn } from './terminal.ts';
import { applyEdits, withDataset } from './with-dataset.ts';

type Found = Pick<
  DatasetSummary,
  | 'name'
  | 'rowCount'
  | 'dimensions'
  | 'features'
  | 'label'
  | 'classes'
  | 'splits'
  | 'excluded'
  | 'warnings'
  | 'language'
>;

const MOST_LISTED = 30;

function indented(lines: string[]): string[] {
  const more =
    lines.length > MOST_LISTED ? [`… and ${formatCount(lines.length - MOST_LISTED)} more`] : [];
  return [...lines.slice(0, MOST_LISTED), ...more].map((line) => `  ${line}`);
}

function describe(summary: Found): string {
  const { name, rowCount, dimensions, features, label, classes, splits, excluded } = summary;
  const lines = [
    `${name}: ${counted(rowCount, 'row')}${describeSplits(splits)}`,
    `Features: ${features}; ${counted(dimensions, 'dimension')}`,
    ...(summary.language ? [`Text: ${summary.language}`] : []),
    classes.length === 0
      ? 'Label: none'
      : `Label: ${label ?? 'your edits'}; ${counted(classes.length, 'class', 'classes')}`,
    ...indented(classes.map((each) => `${formatCount(each.count).padStart(9)}  ${each.name}`)),
    `Unusable rows: ${formatCount(excluded.length)}`,
    ...indented(excluded.map(({ row, reason }) => `row ${row}: ${reason}`)),
  ];
  return `${printable(lines.join('\n'))}\n`;
}

/** A file that can be read but has nothing to make features from is still described. */
async function examine(curation: Curation, flags: DataFlags): Promise<Found> {
  const [job, options] = [terminalJob(), openOptionsOf(flags)];
  const { columns, problem, warnings, candidates, ...preview } = await curation.preview(
    options,
    job,
  );
  const hasInputs = columns.some(({ role }) => inputRoles.includes(role));
  if (hasInputs || !problem) {
    await curation.open(options, job);
    await applyEdits(curation, flags.edits ?? [], job);
    return curation.summary;
  }
  const label = columns.find(({ role }) => role === 'label')?.name ?? null;
  return {
    ...preview,
    label,
    dimensions: 0,
    features: 'none',
    language: null,
    excluded: [],
    warnings: [
      ...new Set([
        ...warnings,
        ...(candidates && !options.unnest ? [offerOf(candidates)] : []),
        problem,
      ]),
    ],
  };
}

function report(found: Found, json: boolean | undefined): void {
  const { rowCount: rows, dimensions, features, label, splits, excluded, warnings } = found;
  const classes = Object.fromEntries(found.classes.map(({ name, count }) => [name, count]));
  if (json)
    return printJson({ rows, dimensions, features, label, classes, splits, excluded, warnings });
  print(describe(found));
  warn(warnings);
}

async function inspect(paths: string[], flags: DataFlags & { json?: boolean }): Promise<void> {
  if (projectToOpen(paths, flags))
    return withDataset(paths, flags, ({ summary }) => report(summary, flags.json));
  const curation = readDataset(paths, engineOptionsOf(flags));
  report(await examine(curation, flags).finally(() => curation.close()), flags.json);
}

export function addInspect(program: Command): void {
  const command = program
    .command('inspect')
    .description('show what is taken as features and label, and which rows are unusable')
    .argument('<data...>', DATA_HELP)
    .option('--json', 'print JSON');
  withDataFlags(command).action(inspect);
}
