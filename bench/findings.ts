import type { IssueKind } from '../protocol/audit/audit.ts';
import { winnow } from './processes.ts';

/** The rows that `winnow audit` lists for one kind of issue. */
export function flagged(issue: IssueKind, words: string[]): number[] {
  const { output } = winnow('audit', ...words, '--json');
  const findings: { index: number; issue: IssueKind }[] = JSON.parse(output);
  return findings.filter((finding) => finding.issue === issue).map(({ index }) => index);
}
