import { createHash } from 'node:crypto';
import { UNLABELLED } from '../../protocol/dataset/dataset.ts';
import {
  DROPPED,
  KEPT,
  labelOrigins,
  RELABELLED,
  UNTOUCHED,
} from '../../protocol/dataset/edits.ts';
import type { Edit, EditSummary, LabelOrigin } from '../../protocol/dataset/edits.ts';
import { InputError } from '../../protocol/errors.ts';
import { counted } from '../../protocol/words.ts';
import { toShared } from '../compute/matrix.ts';
import { positions, rowsWhere } from '../compute/order.ts';
import type { Dataset } from './dataset.ts';
import { LabelList, type KnownLabels } from './label-list.ts';
import type { Labels } from './labels.ts';

const [PINNED_IN, PINNED_OUT, SKIPPED] = [1, 2, 4];
/** How many numbers a trail has for each change of a row. */
const TRAIL_WIDTH = 6;

/** Arrays are by source row. */
interface Decisions {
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
  /** What takes the last edit back. */
  undo: Undo | undefined;
}

interface Undo extends Pick<Decisions, 'known' | 'clock' | 'undo'> {
  /** Each row that the edit changed, with what it had before. */
  trail: Int32Array;
}

function copyOf(decisions: Decisions): Decisions {
  const { ofRow, origins, states, marks, turns } = decisions;
  return {
    ...decisions,
    ofRow: toShared(ofRow),
    origins: origins.slice(),
    states: states.slice(),
    marks: marks.slice(),
    turns: turns.slice(),
  };
}

/** Changes the arrays in place. */
function apply({ task, labels: source, sources }: Dataset, decisions: Decisions, edit: Edit): void {
  const { ofRow, origins, states, marks, turns, known, clock, undo } = decisions;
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
  for (const { rows, label: name, origin } of edit.relabel ?? []) {
    const label = rows.length > 0 ? list.positionOf(name) : UNLABELLED;
    each(rows, (row) => {
      setLabel(row, label, origin);
      settle(row, KEPT);
    });
  }
  each(edit.drop, (row) => (states[row] = DROPPED));
  each(edit.unpin, (row) => (marks[row] &= SKIPPED));
  each(edit.pinIn, (row) => (marks[row] = (marks[row] & SKIPPED) | PINNED_IN));
  each(edit.pinOut, (row) => (marks[row] = (marks[row] & SKIPPED) | PINNED_OUT));
  each(edit.skip, (row) => (marks[row] |= SKIPPED));
  decisions.known = list.known;
  decisions.undo = { trail: Int32Array.from(trail), known, clock, undo };
}

function hashOf(list: unknown[]): string {
  return list.length > 0 ? createHash('sha256').update(JSON.stringify(list)).digest('hex') : '';
}

/**
 * The curator's edits, laid over a dataset whose files never change. It never changes either. One
 * more edit, or one fewer, costs the same however many there have been.
 */
export class Overlay {
  readonly labels: Labels;
  readonly origins: Uint8Array;
  readonly states: Uint8Array;
  /** Stands for the labels and the dropped rows. Empty where both are as in the source. */
  readonly key: string;
  /** The same for the rows that were only marked as kept. */
  readonly keptKey: string;
  private readonly dataset: Dataset;
  private readonly decisions: Decisions;

  constructor(dataset: Dataset, decisions: Decisions) {
    const { known, ofRow, origins, states } = decisions;
    const { classNames, vocabulary } = known;
    [this.dataset, this.decisions, this.origins, this.states] = [
      dataset,
      decisions,
      origins,
      states,
    ];
    this.labels = { classNames, ofRow, ...(vocabulary && { vocabulary }) };
    const [changes, kept, given]: [[number, string | null][], number[], Int32Array] = [
      [],
      [],
      dataset.labels.ofRow,
    ];
    for (let row = 0; row < states.length; row++) {
      if (states[row] === KEPT) kept.push(row);
      if (states[row] === DROPPED) changes.push([row, null]);
      else if (ofRow[row] !== given[row]) changes.push([row, classNames[ofRow[row]]]);
    }
    [this.key, this.keptKey] = [hashOf(changes), hashOf(kept)];
  }

  /** The rows whose label is not the source's, in the order in which they got it. */
  get labelOrder(): number[] {
    const [{ ofRow, turns }, given] = [this.decisions, this.dataset.labels.ofRow];
    const rows = rowsWhere(positions(ofRow.length), (row) => ofRow[row] !== given[row]);
    return [...rows.sort((a, b) => turns[a] - turns[b])];
  }

  get marked(): Pick<EditSummary, 'pins' | 'skipped'> {
    const [{ marks }, pins, skipped]: [Decisions, EditSummary['pins'], number[]] = [
      this.decisions,
      { in: [], out: [] },
      [],
    ];
    for (let row = 0; row < marks.length; row++) {
      if (marks[row] & PINNED_IN) pins.in.push(row);
      if (marks[row] & PINNED_OUT) pins.out.push(row);
      if (marks[row] & SKIPPED) skipped.push(row);
    }
    return { pins, skipped };
  }

  /** Whether a class has been renamed to another, and no row has been given it since. */
  isMerged(label: number): boolean {
    return this.decisions.known.renamed[label] !== label && !this.labels.ofRow.includes(label);
  }

  with(edit: Edit): Overlay {
    const decisions = copyOf(this.decisions);
    apply(this.dataset, decisions, edit);
    return new Overlay(this.dataset, decisions);
  }

  /** Without its last edit. */
  undone(): Overlay {
    if (!this.decisions.undo) return this;
    const { trail, ...earlier } = this.decisions.undo;
    const decisions = { ...copyOf(this.decisions), ...earlier };
    const { ofRow, origins, states, marks, turns } = decisions;
    for (let at = trail.length - TRAIL_WIDTH; at >= 0; at -= TRAIL_WIDTH) {
      const row = trail[at];
      [ofRow, origins, states, marks, turns].forEach(
        (values, part) => (values[row] = trail[at + 1 + part]),
      );
    }
    return new Overlay(this.dataset, decisions);
  }
}

export function overlayOf(dataset: Dataset, edits: Edit[]): Overlay {
  const [{ classNames, vocabulary, ofRow }, { rowCount }] = [dataset.labels, dataset.sources];
  const [origins, states, marks] = [0, 0, 0].map(() => new Uint8Array(rowCount));
  const decisions: Decisions = {
    known: { classNames, vocabulary, renamed: classNames.map((_, at) => at) },
    ofRow: toShared(ofRow),
    origins,
    states,
    marks,
    turns: new Int32Array(rowCount),
    clock: 0,
    undo: undefined,
  };
  for (const edit of edits) apply(dataset, decisions, edit);
  return new Overlay(dataset, decisions);
}
