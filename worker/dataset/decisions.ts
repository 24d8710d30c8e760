/** What the curator has decided of each row, as arrays that an edit changes in place. */
import { UNLABELLED } from '../../protocol/dataset/dataset.ts';
import { DROPPED, KEPT, labelOrigins, RELABELLED } from '../../protocol/dataset/edits.ts';
import { UNTOUCHED, type Edit, type LabelOrigin } from '../../protocol/dataset/edits.ts';
import { InputError } from '../../protocol/errors.ts';
import { counted } from '../../protocol/words.ts';
import { toShared } from '../compute/matrix.ts';
import { positions, rowsWhere } from '../compute/order.ts';
import { boxesAsRows, spellPicture, splitEdit, type LabelledRows } from './boxes/box-edits.ts';
import { LabelList, type KnownLabels } from './label-list.ts';

export const [PINNED_IN, PINNED_OUT, SKIPPED] = [1, 2, 4];
/** How many numbers a trail has for each change of a row. */
const TRAIL_WIDTH = 6;

/** Arrays are by source row. */
export interface Decisions {
  source: LabelledRows;
  /** New classes follow the source's, so a class keeps its position. */
  known: KnownLabels;
  ofRow: Int32Array;
  /** Positions in `labelOrigins`. */
  origins: Uint8Array;
  /** Positions in `rowStates`. */
  states: Uint8Array;
  /** Pins and skips, as bits. */
  marks: Uint8Array;
  /** When each row got its label, counted by `clock`. */
  turns: Int32Array;
  clock: number;
  /** For detection: the same with a row for each box. A picture's label is spelled from these. */
  boxes: Decisions | undefined;
  /** How many decisions name boxes that are not in the source as it now reads. */
  aside: number;
  /** What takes the last edit back. */
  undo: Undo | undefined;
}

interface Undo extends Pick<Decisions, 'known' | 'clock' | 'aside' | 'undo'> {
  /** Each row that the edit changed, with what it had before. */
  trail: Int32Array;
}

export function undecided(source: LabelledRows): Decisions {
  const [{ classNames, vocabulary, ofRow }, { rowCount }] = [source.labels, source.sources];
  const [origins, states, marks] = [0, 0, 0].map(() => new Uint8Array(rowCount));
  const boxes = boxesAsRows(source);
  return {
    source,
    known: { classNames, vocabulary, renamed: classNames.map((_, at) => at) },
    ofRow: toShared(ofRow),
    origins,
    states,
    marks,
    turns: new Int32Array(rowCount),
    clock: 0,
    boxes: boxes && undecided(boxes),
    aside: 0,
    undo: undefined,
  };
}

export function copyOf(decisions: Decisions): Decisions {
  const { ofRow, origins, states, marks, turns, boxes } = decisions;
  return {
    ...decisions,
    ofRow: toShared(ofRow),
    origins: origins.slice(),
    states: states.slice(),
    marks: marks.slice(),
    turns: turns.slice(),
    boxes: boxes && copyOf(boxes),
  };
}

/** Changes the arrays in place. */
export function apply(decisions: Decisions, edit: Edit): void {
  const { ofRow, origins, states, marks, turns, known, clock, boxes, aside, undo } = decisions;
  const { task, labels: source, sources } = decisions.source;
  const list = new LabelList(task, known);
  const trail: number[] = [];
  const each = (rows: Iterable<number> = [], change: (row: number) => unknown): void => {
    for (const row of rows) {
      if (row >= sources.rowCount)
        throw new InputError(
          `${sources.name}: an edit names row ${row}, but there are only ${counted(sources.rowCount, 'row')}.`,
        );
      trail.push(row, ofRow[row], origins[row], states[row], marks[row], turns[row]);
      change(row);
    }
  };
  /** The label that the files give a row, under the renames. */
  const givenTo = (row: number): number => list.known.renamed[source.ofRow[row]] ?? UNLABELLED;
  const setLabel = (row: number, label: number, origin: LabelOrigin): void => {
    [ofRow[row], turns[row]] = [label, ++decisions.clock];
    origins[row] = label === source.ofRow[row] ? 0 : labelOrigins.indexOf(origin);
  };
  const settle = (row: number, asGiven: number): number =>
    (states[row] = ofRow[row] === givenTo(row) ? asGiven : RELABELLED);

  const split = boxes && splitEdit(decisions.source, edit, boxes);
  if (split) {
    apply(boxes, split.ofBoxes);
    // A class has the same position among the boxes' classes and in the pictures' vocabulary.
    for (const name of boxes.known.classNames.slice(known.vocabulary?.length)) list.add(name);
    decisions.aside += split.aside;
  }
  for (const name of edit.classes ?? []) list.add(name);
  for (const { from, to } of edit.rename ?? []) {
    const moves = list.rename(from, to);
    each(
      rowsWhere(positions(ofRow.length), (row) => moves.has(ofRow[row])),
      (row) => {
        const origin = origins[row] ? labelOrigins[origins[row]] : 'curator';
        setLabel(row, moves.get(ofRow[row]) as number, origin);
      },
    );
  }
  each(edit.restore, (row) => {
    setLabel(row, givenTo(row), 'curator');
    states[row] = UNTOUCHED;
  });
  each(edit.undrop, (row) => states[row] === DROPPED && settle(row, UNTOUCHED));
  each(edit.keep, (row) => settle(row, KEPT));
  for (const { rows, label: name, origin } of split?.lists ?? edit.relabel ?? []) {
    const label = rows.length > 0 ? list.positionOf(name) : UNLABELLED;
    each(rows, (row) => {
      setLabel(row, label, origin);
      settle(row, KEPT);
    });
  }
  if (split) {
    each(split.pictures.keys(), (row) => {
      const label = list.positionOf(spellPicture(decisions.source, row, boxes));
      if (label !== ofRow[row]) setLabel(row, label, split.pictures.get(row) ?? 'curator');
      if (states[row] !== DROPPED) settle(row, states[row] === KEPT ? KEPT : UNTOUCHED);
    });
  }
  each(edit.drop, (row) => (states[row] = DROPPED));
  each(edit.unpin, (row) => (marks[row] &= SKIPPED));
  each(edit.pinIn, (row) => (marks[row] = (marks[row] & SKIPPED) | PINNED_IN));
  each(edit.pinOut, (row) => (marks[row] = (marks[row] & SKIPPED) | PINNED_OUT));
  each(edit.skip, (row) => (marks[row] |= SKIPPED));
  decisions.known = list.known;
  decisions.undo = { trail: Int32Array.from(trail), known, clock, aside, undo };
}

/** Takes back the last edit, in place. */
export function takeBack(decisions: Decisions): void {
  if (!decisions.undo) return;
  const { trail, ...earlier } = decisions.undo;
  const { ofRow, origins, states, marks, turns, boxes } = Object.assign(decisions, earlier);
  for (let at = trail.length - TRAIL_WIDTH; at >= 0; at -= TRAIL_WIDTH) {
    const row = trail[at];
    [ofRow, origins, states, marks, turns].forEach(
      (values, part) => (values[row] = trail[at + 1 + part]),
    );
  }
  if (boxes) takeBack(boxes);
}
