/** What an edit of pictures means for their boxes. */
import { DROPPED } from '../../../protocol/dataset/edits.ts';
import type { BoxChange, Edit, LabelOrigin } from '../../../protocol/dataset/edits.ts';
import { canonicalLabel, parseNames, spellBoxes } from '../../../protocol/dataset/tasks.ts';
import type { LabelSets, Task } from '../../../protocol/dataset/tasks.ts';
import { labelValues } from '../label-values.ts';
import type { Labels } from '../labels.ts';
import type { Sources } from '../sources/sources.ts';
import { boxClasses } from './box-classes.ts';
import type { Boxes } from './boxes.ts';

/** All that edits need to know of a dataset. */
export interface LabelledRows {
  task: Task;
  labels: Labels;
  sources: Pick<Sources, 'name' | 'rowCount' | 'boxes'>;
}

/** The boxes as they are now edited. */
interface BoxStates {
  known: { classNames: string[] };
  ofRow: Int32Array;
  states: Uint8Array;
}

type Relabelling = NonNullable<Edit['relabel']>;

interface SplitEdit {
  /** With a row for each box. */
  ofBoxes: Edit;
  /** The edit's whole lists, for the pictures that they fit. */
  lists: Relabelling;
  /** The pictures of the boxes that it names one by one, and where their change came from. */
  pictures: Map<number, LabelOrigin | undefined>;
  /** How many of its decisions fit no box. */
  aside: number;
}

export function boxesOf({ task, sources }: LabelledRows): Boxes | undefined {
  return task === 'detection' ? sources.boxes : undefined;
}

/** The numbers of a picture's boxes; none for a row that is not there. */
export function boxesIn({ starts }: Boxes, row: number): number[] {
  return Array.from({ length: starts[row + 1] - starts[row] }, (_, at) => starts[row] + at);
}

/** A row for each box, with its class as the label. Undefined for any task but detection. */
export function boxesAsRows(pictures: LabelledRows): LabelledRows | undefined {
  const boxes = boxesOf(pictures);
  if (!boxes) return undefined;
  const values = labelValues('detection', pictures.labels) as LabelSets;
  const ofRow = boxClasses(values, boxes);
  const sources = { name: pictures.sources.name, rowCount: ofRow.length };
  return { task: 'classification', labels: { classNames: values.names, ofRow }, sources };
}

/**
 * What knows each of a picture's boxes again when others have been added or removed: its edges, and
 * a count where they repeat.
 */
export function boxKeys(boxes: Boxes, row: number): string[] {
  const repeats = new Map<string, number>();
  return boxesIn(boxes, row).map((box) => {
    const edges = Array.from(boxes.edges.subarray(4 * box, 4 * box + 4), (edge) => edge.toFixed(4));
    const key = edges.join(' ');
    const count = (repeats.get(key) ?? 0) + 1;
    repeats.set(key, count);
    return count > 1 ? `${key} #${count}` : key;
  });
}

/** Undefined for a text that is no list of classes. */
export function classesIn(label: string): (string | null)[] | undefined {
  return parseNames(canonicalLabel('detection', label) ?? '');
}

function nameOf({ known, ofRow, states }: BoxStates, box: number): string | null {
  return states[box] === DROPPED ? null : (known.classNames[ofRow[box]] ?? null);
}

export function spellPicture(pictures: LabelledRows, row: number, now: BoxStates): string {
  return spellBoxes(boxesIn(boxesOf(pictures) as Boxes, row).map((box) => nameOf(now, box)));
}

/** A decision that fits no box is left out: the source may have changed since it was saved. */
export function splitEdit(pictures: LabelledRows, edit: Edit, now: BoxStates): SplitEdit {
  const boxes = boxesOf(pictures) as Boxes;
  const restore = (edit.restore ?? []).flatMap((row) => boxesIn(boxes, row));
  const plain = { restore, undrop: [] as number[], keep: [] as number[], drop: [] as number[] };
  const groups = new Map<string, Relabelling[number]>();
  const note = (box: number, { change, label = '', origin = 'curator' }: BoxChange): void => {
    if (change !== 'relabel') return void plain[change].push(box);
    const group = groups.get(`${origin} ${label}`) ?? { rows: [], label, origin };
    groups.set(`${origin} ${label}`, group);
    group.rows.push(box);
  };

  let aside = 0;
  const lists = (edit.relabel ?? []).map(({ rows, label, origin }) => {
    const names = classesIn(label);
    const fitting = rows.filter((row) => {
      // Both faults are reported where the picture's label is set.
      if (!names || row >= pictures.sources.rowCount) return true;
      const own = boxesIn(boxes, row);
      if (own.length !== names.length) return false;
      names.forEach((name, at) => {
        // A box that the list only repeats has not been looked at, and is still to be checked.
        if (name === nameOf(now, own[at]) && !edit.rename && !edit.restore?.includes(row)) return;
        note(own[at], name ? { change: 'relabel', label: name, origin } : { change: 'drop' });
      });
      return true;
    });
    aside += rows.length - fitting.length;
    return { rows: fitting, label, origin };
  });

  const [touched, keys] = [new Map<number, LabelOrigin | undefined>(), new Map<number, string[]>()];
  for (const { row, box, key, ...change } of edit.boxes ?? []) {
    const own = keys.get(row) ?? boxKeys(boxes, row);
    keys.set(row, own);
    const at = key === undefined || own[box] === key ? box : own.indexOf(key);
    if (own[at] === undefined) aside++;
    else {
      note(boxes.starts[row] + at, change);
      touched.set(row, change.origin);
    }
  }
  const { classes, rename } = edit;
  const ofBoxes = { classes, rename, ...plain, relabel: [...groups.values()] };
  return { ofBoxes, lists, pictures: touched, aside };
}
