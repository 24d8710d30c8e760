import { existsSync } from 'node:fs';
import { InvalidArgumentError, type Command } from 'commander';
import { auditFormats, THRESHOLDS, thresholdSchema } from '../protocol/audit/audit.ts';
import type { AuditFormat } from '../protocol/audit/audit.ts';
import { UsageError } from '../protocol/errors.ts';
import { projectAmong } from '../protocol/project/project-name.ts';
import { breaches, findingKinds, OVER_LIMIT_EXIT, parseAuditLimits } from './audit-limits.ts';
import { auditSummary } from './audit-summary.ts';
import { collect, DATA_HELP, OBJECTS_FLAG, withDataFlags, type DataFlags } from './data-flags.ts';
import { DYNAMICS_FLAG } from './dynamics-flag.ts';
import { formatOf, writeResult } from './output.ts';
import { tell, warn } from './terminal.ts';
import { withDataset } from './with-dataset.ts';

interface AuditFlags extends DataFlags {
  probabilities?: string;
  dynamics?: string;
  against?: string[];
  failOn?: string[];
  threshold?: number;
  json?: boolean;
  output?: string;
}

function auditFormatOf({ output, json }: AuditFlags): AuditFormat {
  return json
    ? formatOf(output, ['json'], 'with --json, an audit is')
    : formatOf(output, auditFormats, 'an audit is');
}

function similarity(text: string): number {
  if (thresholdSchema.safeParse(Number(text)).success) return Number(text);
  throw new InvalidArgumentError(`Give a number from ${THRESHOLDS.lowest} to 1.`);
}

/** Where a flag is left out, a project is audited as its Review was left. */
async function withSavedReview(paths: string[], flags: AuditFlags): Promise<AuditFlags> {
  const project = projectAmong(paths);
  if (project === undefined || flags.objects) return flags;
  const { threshold, dynamics } = await (await import('./project.ts')).savedReview(project);
  const settled = { ...flags, threshold: flags.threshold ?? threshold };
  if (!dynamics || (flags.dynamics ?? flags.probabilities) !== undefined) return settled;
  if (existsSync(dynamics)) return { ...settled, dynamics };
  warn([`The project's recorded run is no longer at ${dynamics}, so Winnow's proxy stands in.`]);
  return settled;
}

async function runAudit(paths: string[], given: AuditFlags): Promise<void> {
  const format = auditFormatOf(given);
  const flags = await withSavedReview(paths, given);
  const { output, probabilities, dynamics, against, threshold, seed } = flags;
  if (probabilities === '' || dynamics === '')
    throw new UsageError(`--${dynamics === '' ? 'dynamics' : 'probabilities'} needs a path.`);
  if (probabilities && dynamics)
    throw new UsageError('Give --probabilities or --dynamics, not both: one replaces the other.');
  const limits = parseAuditLimits(flags.failOn);
  await withDataset(paths, flags, async (curation, job) => {
    const classNames = curation.summary.classes.map(({ name }) => name);
    const found = await curation.audit({ seed, probabilities, dynamics, against, threshold }, job);
    await writeResult(curation, { result: found.id, format }, output, job);
    const [hasSplit, trainingRows] = [
      Boolean(curation.summary.training),
      curation.summary.splits.train,
    ];
    auditSummary(found, { task: curation.summary.task, classNames }, hasSplit).forEach(tell);
    warn([...curation.summary.warnings, ...found.labels.warnings, ...found.warnings]);
    for (const breach of breaches(limits, found, { trainingRows, hasSplit })) {
      tell(`failed: ${breach}`);
      process.exitCode = OVER_LIMIT_EXIT;
    }
  });
}

export function addAudit(program: Command): void {
  const command = program
    .command('audit')
    .description(
      'list likely label errors, duplicates, outliers, bad pictures and rows that leak into a test split',
    )
    .argument('<data...>', DATA_HELP)
    .option(
      '--probabilities <file>',
      "your model's out-of-sample probabilities, a column a class or label, or its predicted numbers",
    )
    .option(...DYNAMICS_FLAG)
    .option(...OBJECTS_FLAG)
    .option(
      '--threshold <similarity>',
      `from which rows are copies: ${THRESHOLDS.lowest} to 1 (default: ${THRESHOLDS.default})`,
      similarity,
    )
    .option('--against <file>', 'a benchmark that the rows must not contain (repeatable)', collect)
    .option(
      '--fail-on <kind[=most]>',
      `exit with ${OVER_LIMIT_EXIT} on more rows than this, such as leaks,duplicates=2%: ${findingKinds.join(', ')}`,
      collect,
    )
    .option('--json', 'give JSON in place of CSV')
    .option(
      '-o, --output <file>',
      'write .csv, .json, or an .html report on the labels; without it, the findings are printed',
    );
  withDataFlags(command).action(runAudit);
}
