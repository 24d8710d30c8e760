import { createHash } from 'node:crypto';
import {
  DROPPED,
  KEPT,
  labelOrigins,
  RELABELLED,
  UNTOUCHED,
} from '../../protocol/dataset/edits.ts';
import type { Edit } from '../../protocol/dataset/edits.ts';
import { InputError } from '../../protocol/errors.ts';
import { counted } from '../../protocol/words.ts';
import { toShared } from '../compute/matrix.ts';
import type { Dataset } from './dataset.ts';
import type { Labels } from './labels.ts';

/** The curator's edits, laid over a dataset whose files never change. Arrays are by source row. */
export interface Overlay {
  /** New classes follow the source's, so a class keeps its position. */
  labels: Labels;
  /** Positions in `labelOrigins`. */
  origins: Uint8Array;
  /** Positions in `rowStates`. */
  states: Uint8Array;
  /** The rows whose label is not the source's, in the order in which they got it. */
  labelOrder: number[];
  /** Stands for the labels and the dropped rows. Empty where both are as in the source. */
  key: string;
  /** The same for the rows that were only marked as kept. */
  keptKey: string;
}

export function overlayOf({ labels: source, sources }: Dataset, edits: Edit[]): Overlay {
  const { name, rowCount } = sources;
  const classes = new Map(source.classNames.map((className, at) => [className, at]));
  const classOf = (className: string): number =>
    classes.get(className) ?? classes.set(className, classes.size).size - 1;
  const ofRow = toShared(source.ofRow);
  const [origins, states] = [new Uint8Array(rowCount), new Uint8Array(rowCount)];
  const relabelled = new Set<number>();

  const check = (row: number): void => {
    if (row < rowCount) return;
    throw new InputError(
      `${name}: an edit names row ${row}, but there are only ${counted(rowCount, 'row')}.`,
    );
  };
  const keep = (row: number): void => {
    states[row] = relabelled.has(row) ? RELABELLED : KEPT;
  };
  const setLabel = (row: number, label: number, origin: number): void => {
    check(row);
    ofRow[row] = label;
    relabelled.delete(row);
    if (label !== source.ofRow[row]) relabelled.add(row);
    origins[row] = relabelled.has(row) ? origin : 0;
    keep(row);
  };

  for (const edit of edits) {
    edit.classes?.forEach(classOf);
    for (const rows of [edit.keep, edit.drop]) rows?.forEach(check);
    for (const row of edit.restore ?? []) {
      setLabel(row, source.ofRow[row], 0);
      states[row] = UNTOUCHED;
    }
    edit.keep?.forEach(keep);
    for (const { rows, label, origin } of edit.relabel ?? []) {
      for (const row of rows) setLabel(row, classOf(label), labelOrigins.indexOf(origin));
    }
    for (const row of edit.drop ?? []) states[row] = DROPPED;
  }

  const classNames = [...classes.keys()];
  const changes: [number, string | null][] = [];
  const kept: number[] = [];
  for (let row = 0; row < rowCount; row++) {
    const state = states[row];
    if (state === KEPT) kept.push(row);
    if (state >= RELABELLED) changes.push([row, state === DROPPED ? null : classNames[ofRow[row]]]);
  }
  const [key, keptKey] = [changes, kept].map((list) =>
    list.length > 0 ? createHash('sha256').update(JSON.stringify(list)).digest('hex') : '',
  );
  const labels = { classNames, ofRow };
  return { labels, origins, states, labelOrder: [...relabelled], key, keptKey };
}
