/** What can be done to all of a list at once. Each title counts the rows of the edit itself. */
import { RELABELLED, UNTOUCHED, type Edit } from '../../protocol/dataset/edits.ts';
import { counted, formatCount } from '../../protocol/words.ts';
import { bulkBoxEdits } from '../boxes/bulk-box-edits.ts';
import { isOfBoxes, openBoxes } from '../boxes/flagged-boxes.ts';
import type { ReviewList } from '../state/screens/review.ts';
import type { Finding } from './listing.ts';
import { proposal, rowsIn } from './proposal.ts';
import type { Verdicts } from './verdicts.ts';

export interface BulkEdit {
  title: string;
  /** The letters that run it, with Shift. */
  letters: string[];
  edit: Edit;
}

const droppedAs = {
  duplicate: ['extra copy', 'extra copies'],
  leak: ['leaked row', 'leaked rows'],
  outlier: ['outlier', 'outliers'],
  'bad-picture': ['bad picture', 'bad pictures'],
} as const;

/** `rows` are the open findings, or all that a list without findings shows. */
export function bulkEdits(
  list: ReviewList,
  rows: number[],
  findings: Map<number, Finding>,
  verdicts: Verdicts,
): BulkEdit[] {
  const named = (verb: string, letter: string, edit: Edit, noun = 'row'): BulkEdit => ({
    title: `${verb} ${counted(rowsIn(edit), noun)}`,
    letters: [letter],
    edit,
  });
  const drop = named('Drop', 'D', { drop: rows.filter((row) => !verdicts.isDropped(row)) });
  if (list === 'edited') return [named('Restore', 'U', { restore: rows }), drop];
  if (list === 'any') {
    const keep = rows.filter((row) => verdicts.states[row] === UNTOUCHED);
    return [named('Keep', 'K', { keep }), drop];
  }

  if (list === 'bad-box' || (list === 'label' && verdicts.boxes)) {
    const ofBoxes = rows.map((row) => findings.get(row)).filter(isOfBoxes);
    return bulkBoxEdits(
      list,
      ofBoxes.flatMap((each) => openBoxes(each, verdicts)),
      verdicts,
    );
  }

  const edit = proposal(rows, findings, verdicts);
  if (list === 'label') {
    const task = verdicts.values?.task;
    const title = `${task ? 'Correct' : 'Relabel'} ${formatCount(rowsIn(edit))} as suggested`;
    const noun = task === 'regression' ? 'value' : task ? 'row' : 'label';
    return [{ title, letters: ['A'], edit }, named('Keep', 'K', { keep: rows }, noun), drop];
  }
  // Here accepting is dropping, and no action drops every copy of a row.
  const [one, many] = droppedAs[list];
  return [
    { title: `Drop ${counted(rowsIn(edit), one, many)}`, letters: ['A', 'D'], edit },
    named('Keep', 'K', { keep: rows }),
  ];
}

/** The rows that a class given in bulk goes to, and what the curator should know beforehand. */
export function bulkRelabelling(
  listed: number[],
  { states, isDropped, values }: Verdicts,
): { rows: number[]; caution: string } {
  const rows = listed.filter((row) => !isDropped(row));
  // Toggling one of several labels replaces none.
  const replaced = values?.task === 'multi-label' ? [] : rows;
  const own = replaced.filter((row) => states[row] === RELABELLED).length;
  const dropped = listed.length - rows.length;
  const cautions = [
    own > 0 && `This replaces ${counted(own, 'label')} that you have given.`,
    dropped > 0 && `${counted(dropped, 'dropped row stays', 'dropped rows stay')} dropped.`,
  ];
  return { rows, caution: cautions.filter(Boolean).join(' ') };
}
