import type { Command } from 'commander';
import { inputRoles, offerOf } from '../protocol/dataset/dataset.ts';
import type { DatasetSummary, Preview } from '../protocol/dataset/dataset.ts';
import { describeTarget, rangeOf } from '../protocol/dataset/target-words.ts';
import { counted, describeSplits, formatCount } from '../protocol/words.ts';
import { readDataset, type Curation } from '../worker/index.ts';
import {
  DATA_HELP,
  engineOptionsOf,
  OBJECTS_FLAG,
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
  | 'task'
  | 'classes'
  | 'splits'
  | 'excluded'
  | 'warnings'
  | 'language'
> &
  Pick<Preview, 'range'>;

/** A regression's summary has ranges of its values in place of classes. */
function foundIn(summary: DatasetSummary): Found {
  const classes = summary.task === 'regression' ? [] : summary.classes;
  return { ...summary, classes, range: rangeOf(summary.values) };
}

const MOST_LISTED = 30;

function indented(lines: string[]): string[] {
  const more =
    lines.length > MOST_LISTED ? [`… and ${formatCount(lines.length - MOST_LISTED)} more`] : [];
  return [...lines.slice(0, MOST_LISTED), ...more].map((line) => `  ${line}`);
}

function describe(summary: Found): string {
  const { name, rowCount, dimensions, features, label, classes, splits, excluded } = summary;
  const target = describeTarget(summary);
  const lines = [
    `${name}: ${counted(rowCount, 'row')}${describeSplits(splits)}`,
    `Features: ${features}; ${counted(dimensions, 'dimension')}`,
    ...(summary.language ? [`Text: ${summary.language}`] : []),
    ...(summary.task === 'none' ? [] : [`Task: ${summary.task}`]),
    target ? `Label: ${label ?? 'your edits'}; ${target}` : 'Label: none',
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
    return foundIn(curation.summary);
  }
  const label =
    columns.flatMap(({ role, name }) => (role === 'label' ? name : [])).join(', ') || null;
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
  const target = { label, task: found.task, classes, range: found.range };
  if (json) return printJson({ rows, dimensions, features, ...target, splits, excluded, warnings });
  print(describe(found));
  warn(warnings);
}

async function inspect(paths: string[], flags: DataFlags & { json?: boolean }): Promise<void> {
  if (flags.objects || projectToOpen(paths, flags))
    return withDataset(paths, flags, ({ summary }) => report(foundIn(summary), flags.json));
  const curation = readDataset(paths, engineOptionsOf(flags));
  report(await examine(curation, flags).finally(() => curation.close()), flags.json);
}

export function addInspect(program: Command): void {
  const command = program
    .command('inspect')
    .description('show what is taken as features, label and task, and which rows are unusable')
    .argument('<data...>', DATA_HELP)
    .option(...OBJECTS_FLAG)
    .option('--json', 'print JSON');
  withDataFlags(command).action(inspect);
}
