import { heldOutCopies, issueKinds } from '../../protocol/audit/audit.ts';
import type { Audit, AuditFormat, IssueKind } from '../../protocol/audit/audit.ts';
import { placeOfBox } from '../../protocol/dataset/boxes.ts';
import { labelReport } from './report/labels.ts';
import { spelledCell } from './writers/csv.ts';

interface Finding {
  index: number;
  score: number;
  /** A class name for a label, a row for a duplicate or a leak, a reason for a bad picture. */
  suggestion: string | number | null;
  /** Only JSON has room for these. */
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

function findingsOf(audit: Audit, classNames: string[]): Record<IssueKind, Finding[]> {
  return {
    label: audit.labels.issues.map(({ row, score, suggested, probability }) => ({
      index: row,
      score,
      suggestion: classNames[suggested],
      details: { probability: rounded(probability), signalSource: audit.signalSource },
    })),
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
): string {
  if (format === 'html') return labelReport(audit.labels, classNames, dataset, audit.signalSource);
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
  const lines = records.map(({ index, issue, score, suggestion, picture, box }) => {
    const place = audit.objects ? `,${picture},${box}` : '';
    return `${index},${issue},${score},${spelledCell(String(suggestion ?? ''))}${place}\n`;
  });
  return `index,issue,score,suggestion${audit.objects ? ',picture,box' : ''}\n${lines.join('')}`;
}
