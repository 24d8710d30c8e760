import { heldOutCopies, issueKinds } from '../../protocol/audit/audit.ts';
import type { Audit, AuditFormat, IssueKind, LabelIssue } from '../../protocol/audit/audit.ts';
import { placeOfBox } from '../../protocol/dataset/boxes.ts';
import type { Task } from '../../protocol/dataset/tasks.ts';
import { labelReport } from './report/labels.ts';
import { spelledCell } from './writers/csv.ts';

interface Finding {
  index: number;
  score: number;
  /** A class, number or list for a label, a row for a duplicate or a leak, a reason for a bad picture. */
  suggestion: string | number | null | (string | null)[];
  /** Only JSON has room for all of these. */
  details?: Record<string, unknown>;
}

function rounded(share: number): number {
  return Number(share.toFixed(6));
}

/** In the object view: the row of a box's picture, and its position there. */
function placeOf(starts: Int32Array, index: number): { picture: number; box: number } {
  const { row, box } = placeOfBox(starts, index);
  return { picture: row, box };
}

function labelFinding(issue: LabelIssue, names: string[], signalSource?: string): Finding {
  const { row, score, suggested, probability, label, reason, plausible, tags, boxes } = issue;
  const named = (wanted: string): string[] | undefined =>
    tags?.filter(({ fault }) => fault === wanted).map((tag) => names[tag.label]);
  return {
    index: row,
    score,
    // The spelling of a number, a set or a picture's boxes is its JSON.
    suggestion: label === undefined ? names[suggested] : JSON.parse(label),
    details: {
      probability: rounded(probability),
      reason,
      plausible,
      missing: named('missing'),
      spurious: named('spurious'),
      boxes: boxes?.map((own) => ({
        box: own.box,
        suggestion: names[own.suggested],
        score: rounded(own.score),
      })),
      signalSource,
    },
  };
}

function findingsOf(audit: Audit, classNames: string[]): Record<IssueKind, Finding[]> {
  return {
    label: audit.labels.issues.map((issue) => labelFinding(issue, classNames, audit.signalSource)),
    duplicate: audit.duplicates.flatMap(({ rows, scores, exact, conflict, undecided }) =>
      rows.map((row, at) => ({
        index: row,
        score: scores[at],
        suggestion: at === 0 || undecided ? null : rows[0],
        details: { exact, conflict, undecided },
      })),
    ),
    outlier: audit.outliers.map(({ row, score }) => ({ index: row, score, suggestion: null })),
    leak: [
      ...audit.leaks.flatMap((leak) =>
        heldOutCopies(leak).map(({ score, other, split, exact }) => ({
          index: leak.row,
          score,
          suggestion: other,
          details: { split, exact },
        })),
      ),
      ...(audit.benchmarks ?? []).flatMap(({ file, matches }) =>
        matches.map(({ row, item, score, reason }) => ({
          index: row,
          score,
          suggestion: `${file} row ${item}`,
          details: { benchmark: file, item, reason },
        })),
      ),
    ],
    'bad-picture': (audit.badPictures ?? []).map(({ row, score, reason, width, height }) => ({
      index: row,
      score,
      suggestion: reason,
      details: { width, height },
    })),
    'bad-box': (audit.badBoxes ?? []).map(({ row, box, flaw, other, reason }) => ({
      index: row,
      score: 1,
      suggestion: flaw,
      details: { box, other, reason: `box ${box} ${reason}` },
    })),
  };
}

/** A line or a record for each finding: issue by issue, and worst first within each. HTML is a report on the labels. */
export function auditText(
  audit: Audit,
  classNames: string[],
  format: AuditFormat,
  dataset = 'the dataset',
  task: Task = 'classification',
): string {
  if (format === 'html') return labelReport(audit, classNames, dataset, task);
  const findings = findingsOf(audit, classNames);
  const records = issueKinds.flatMap((issue) =>
    findings[issue]
      .sort((a, b) => b.score - a.score)
      .map(({ index, score, suggestion, details }) => ({
        index,
        issue,
        score: rounded(score),
        suggestion,
        ...(audit.objects && placeOf(audit.objects.starts, index)),
        ...details,
      })),
  );
  if (format === 'json') return `${JSON.stringify(records, null, 2)}\n`;
  const header = [
    ...['index', 'issue', 'score', 'suggestion'],
    ...(audit.objects ? ['picture', 'box'] : []),
    ...(task === 'classification' || task === 'none' ? [] : ['reason']),
  ];
  const spell = (cell: unknown): string =>
    spelledCell(Array.isArray(cell) ? JSON.stringify(cell) : String(cell ?? ''));
  const lines = records.map((record: Record<string, unknown>) =>
    header.map((name) => spell(record[name])),
  );
  return [header, ...lines].map((cells) => `${cells.join()}\n`).join('');
}
