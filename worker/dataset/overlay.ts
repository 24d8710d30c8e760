import { createHash } from 'node:crypto';
import { DROPPED, KEPT, type Edit, type EditSummary } from '../../protocol/dataset/edits.ts';
import { positions, rowsWhere } from '../compute/order.ts';
import type { Dataset } from './dataset.ts';
import { apply, copyOf, PINNED_IN, PINNED_OUT, SKIPPED } from './decisions.ts';
import { takeBack, undecided, type Decisions } from './decisions.ts';
import type { Labels } from './labels.ts';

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
  /** For detection: the same with a row for each box. It takes no notice of dropped pictures. */
  readonly boxes: Overlay | undefined;
  /** How many decisions name boxes that are not in the source as it now reads. */
  readonly aside: number;
  private readonly decisions: Decisions;

  constructor(decisions: Decisions) {
    const { source, known, ofRow, origins, states, boxes, aside } = decisions;
    const { classNames, vocabulary } = known;
    [this.decisions, this.origins, this.states, this.aside] = [decisions, origins, states, aside];
    this.boxes = boxes && new Overlay(boxes);
    this.labels = { classNames, ofRow, ...(vocabulary && { vocabulary }) };
    const [changes, kept, given]: [[number, string | null][], number[], Int32Array] = [
      [],
      [],
      source.labels.ofRow,
    ];
    for (let row = 0; row < states.length; row++) {
      if (states[row] === KEPT) kept.push(row);
      if (states[row] === DROPPED) changes.push([row, null]);
      else if (ofRow[row] !== given[row]) changes.push([row, classNames[ofRow[row]]]);
    }
    [this.key, this.keptKey] = [hashOf(changes), hashOf(kept) + (this.boxes?.keptKey ?? '')];
  }

  /** The rows whose label is not the source's, in the order in which they got it. */
  get labelOrder(): number[] {
    const [{ ofRow, turns }, given] = [this.decisions, this.decisions.source.labels.ofRow];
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
    apply(decisions, edit);
    return new Overlay(decisions);
  }

  /** Without its last edit. */
  undone(): Overlay {
    if (!this.decisions.undo) return this;
    const decisions = copyOf(this.decisions);
    takeBack(decisions);
    return new Overlay(decisions);
  }
}

export function overlayOf(dataset: Dataset, edits: Edit[]): Overlay {
  const decisions = undecided(dataset);
  for (const edit of edits) apply(decisions, edit);
  return new Overlay(decisions);
}
