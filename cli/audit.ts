import type { Command } from 'commander';
import { auditFormats, type Audit, type AuditFormat } from '../protocol/audit.ts';
import { counted, formatCount } from '../protocol/words.ts';
import { auditText } from '../worker/export/audit.ts';
import { protectSources } from '../worker/export/protect-sources.ts';
import { DATA_HELP, withDataFlags, type DataFlags } from './data-flags.ts';
import { labelSummary } from './label-summary.ts';
import { formatOf } from './output.ts';
import { print, tell, warn } from './terminal.ts';
import { withDataset } from './with-dataset.ts';

interface AuditFlags extends DataFlags {
  probabilities?: string;
  json?: boolean;
  output?: string;
}

function auditFormatOf({ output, json }: AuditFlags): AuditFormat {
  return json
    ? formatOf(output, ['json'], 'with --json, an audit is')
    : formatOf(output, auditFormats, 'an audit is');
}

function summary({ labels, duplicates, outliers, leaks }: Audit, classNames: string[]): string[] {
  const copies = duplicates.reduce((sum, { rows }) => sum + rows.length, 0);
  const conflicts = duplicates.filter(({ conflict }) => conflict).length;
  const groups = ` in ${counted(duplicates.length, 'group')}, ${formatCount(conflicts)} with conflicting labels`;
  return [
    ...labelSummary(labels, classNames),
    `Duplicates: ${counted(copies, 'row')}${copies > 0 ? groups : ''}`,
    `Outliers: ${counted(outliers.length, 'row')}`,
    `Leaks: ${counted(leaks.length, 'row')}`,
  ];
}

async function runAudit(paths: string[], flags: AuditFlags): Promise<void> {
  const [format, { output, probabilities, seed }] = [auditFormatOf(flags), flags];
  if (output && probabilities) await protectSources(output, 'file', [probabilities]);
  await withDataset(paths, flags, async (curation, job) => {
    const { desk } = curation;
    const { classNames } = desk.edited.dataset.labels;
    const found = await curation.audit({ seed, probabilities }, job);
    const text = auditText(found, classNames, format);
    if (output === undefined) print(text);
    else await curation.write(output, Buffer.from(text));
    summary(found, classNames).forEach(tell);
    warn([...curation.summary.warnings, ...found.labels.warnings, ...found.warnings]);
  });
}

export function addAudit(program: Command): void {
  const command = program
    .command('audit')
    .description(
      'list likely label errors, duplicates, outliers and rows that leak into a test split',
    )
    .argument('<data...>', DATA_HELP)
    .option('--probabilities <file>', "your model's out-of-sample probabilities, a column a class")
    .option('--json', 'give JSON in place of CSV')
    .option('-o, --output <file>', 'write .csv or .json; without it, the findings are printed');
  withDataFlags(command).action(runAudit);
}
