import { z } from 'zod';
import { UsageError } from '../errors.ts';
import { counted, quoted } from '../words.ts';

/** Where a label came from: the files, an accepted suggestion, the curator, or imported answers. */
export const labelOrigins = ['source', 'suggestion', 'curator', 'import'] as const;
export type LabelOrigin = (typeof labelOrigins)[number];

/** What the curator has made of a row. `kept` means looked at and found right. */
export const rowStates = ['untouched', 'kept', 'relabelled', 'dropped'] as const;
export const [UNTOUCHED, KEPT, RELABELLED, DROPPED] = [0, 1, 2, 3];

const rows = z.array(z.int().nonnegative());
const className = z.string().trim().min(1);

/** What can be done to one box, with the verbs. Each means what the edit's part of that name does. */
const boxVerbs = {
  restore: 'restore',
  undrop: 'bring back',
  keep: 'keep',
  relabel: 'relabel',
  drop: 'drop',
};

const boxEditSchema = z
  .strictObject({
    /** The picture's row, and the box's position in that picture's list. */
    row: z.int().nonnegative(),
    box: z.int().nonnegative(),
    change: z.enum(Object.keys(boxVerbs) as (keyof typeof boxVerbs)[]),
    label: className.optional(),
    origin: z.enum(labelOrigins).optional(),
    /** The engine adds it, to find the box again when the source has changed. */
    key: z.string().optional(),
  })
  .refine(
    ({ change, label }) => (change === 'relabel') === (label !== undefined),
    'a box is given a label when it is relabelled, and only then',
  );
export type BoxEdit = z.infer<typeof boxEditSchema>;
export type BoxChange = Pick<BoxEdit, 'change' | 'label' | 'origin'>;

/** One step of undo. Its parts apply in the order listed. Classes go by name, and may be new. */
export const editSchema = z.strictObject({
  classes: z.array(className).optional(),
  /** Every row of a class takes another name, which merges the two if that class exists. */
  rename: z.array(z.strictObject({ from: className, to: className })).optional(),
  /** Back to the label and the state that the files give. Pins stay. */
  restore: rows.optional(),
  /** Takes back a drop, and nothing else. */
  undrop: rows.optional(),
  keep: rows.optional(),
  relabel: z
    .array(z.strictObject({ rows, label: className, origin: z.enum(labelOrigins) }))
    .optional(),
  /** For detection: changes to single boxes, which leave the picture's others as they are. */
  boxes: z.array(boxEditSchema).optional(),
  drop: rows.optional(),
  /** The window gives pins to every run, and skipped rows to every queue. */
  unpin: rows.optional(),
  pinIn: rows.optional(),
  pinOut: rows.optional(),
  skip: rows.optional(),
});
export type Edit = z.infer<typeof editSchema>;

/** The parts of an edit that are plain lists of rows, and their verbs. */
const rowParts = {
  restore: 'restore',
  undrop: 'bring back',
  keep: 'keep',
  drop: 'drop',
  unpin: 'unpin',
  pinIn: 'pin in',
  pinOut: 'pin out',
  skip: 'skip',
};
const rowPartNames = Object.keys(rowParts) as (keyof typeof rowParts)[];

export function rowsOf(edit: Edit): number[] {
  const groups = (edit.relabel ?? []).map((group) => group.rows);
  groups.push((edit.boxes ?? []).map(({ row }) => row));
  return ([] as number[]).concat(...rowPartNames.map((part) => edit[part] ?? []), groups.flat());
}

/** The edit with `change` applied to each of its lists of rows. */
export function withRows<Own extends Edit>(edit: Own, change: (rows: number[]) => number[]): Own {
  const changed = { ...edit };
  for (const part of rowPartNames) if (edit[part]) changed[part] = change(edit[part]);
  if (edit.relabel)
    changed.relabel = edit.relabel.map((group) => ({ ...group, rows: change(group.rows) }));
  if (edit.boxes)
    changed.boxes = edit.boxes.flatMap((box) => change([box.row]).map((row) => ({ ...box, row })));
  return changed;
}

/** The first `applied` edits hold; the others can be redone. */
export const historySchema = z
  .strictObject({
    edits: z.array(editSchema),
    applied: z.int().nonnegative(),
  })
  .refine(({ edits, applied }) => applied <= edits.length, 'more edits are applied than there are');
export type History = z.infer<typeof historySchema>;

export const NO_HISTORY: History = { edits: [], applied: 0 };

export const stepSchema = z.union([
  z.enum(['undo', 'redo']),
  z.strictObject({ edit: editSchema }),
  z.strictObject({ history: historySchema }),
]);
export type Step = z.infer<typeof stepSchema>;

/** For a step that may come from plain JavaScript. */
export function checkStep(step: Step): void {
  const isEdit = typeof step === 'object' && step !== null && 'edit' in step;
  const { error } = isEdit ? editSchema.safeParse(step.edit) : stepSchema.safeParse(step);
  if (!error) return;
  if (!isEdit) throw new UsageError("A step is { edit }, 'undo' or 'redo'.");
  const [{ path, message }] = error.issues;
  throw new UsageError(`${['edit', ...path].join('.')}: ${message}.`);
}

export function stepped({ edits, applied }: History, step: Step): History {
  if (step === 'undo') return { edits, applied: Math.max(0, applied - 1) };
  if (step === 'redo') return { edits, applied: Math.min(edits.length, applied + 1) };
  if ('history' in step) return step.history;
  return { edits: [...edits.slice(0, applied), step.edit], applied: applied + 1 };
}

/** Boxes are numbered through the whole dataset. Picture r has those from `starts[r]` up to `starts[r + 1]`. */
export interface EditedBoxes {
  starts: Int32Array;
  /** For each box, a position in the classes, and one in `rowStates`. */
  labels: Int32Array;
  states: Uint8Array;
}

export interface EditSummary {
  /** Changes with any label or dropped row, and changes back on undo. Empty with no such edit. */
  key: string;
  /** The same for the rows that were only marked as kept, which Auto then trusts. */
  keptKey: string;
  /** A position in `rowStates` for each row. */
  states: Uint8Array;
  relabelled: number;
  /** The rows whose label is not the source's, which includes those of a renamed class. */
  corrected: number;
  dropped: number;
  kept: number;
  pins: { in: number[]; out: number[] };
  /** The rows that were passed over while labelling. */
  skipped: number[];
  /** For detection, in both views. A box keeps its own state and class when its picture is dropped. */
  boxes?: EditedBoxes;
  /** The edits that undo and redo would act on, in words. */
  undo: string | null;
  redo: string | null;
}

/** Such as "label 3 rows, drop 1 row", or "relabel 2 boxes". */
export function describeEdit(edit: Edit, noun = 'row'): string {
  const { classes = [], rename = [], relabel = [], boxes = [] } = edit;
  const said = (verb: string, count = 0): string[] =>
    count > 0 ? [`${verb} ${counted(count, noun)}`] : [];
  const ofBoxes = Object.entries(boxVerbs).flatMap(([part, verb]) => {
    const { length } = boxes.filter(({ change }) => change === part);
    return length > 0 ? `${verb} ${counted(length, 'box', 'boxes')}` : [];
  });
  const parts = rowPartNames.flatMap((part) => [
    ...(part === 'drop'
      ? said(
          'label',
          relabel.reduce((sum, group) => sum + group.rows.length, 0),
        )
      : []),
    ...said(rowParts[part], edit[part]?.length),
  ]);
  const renames = rename.map(({ from, to }) => `rename ${quoted(from)} to ${quoted(to)}`);
  const rest =
    classes.length > 0
      ? `add ${counted(classes.length, 'class', 'classes')}`
      : 'an edit that is kept aside';
  return [...renames, ...parts, ...ofBoxes].join(', ') || rest;
}

export const labelFormats = ['csv', 'jsonl', 'parquet'] as const;
export type LabelFormat = (typeof labelFormats)[number];

/** Such as "bring back 2 dropped rows and replace 5 labels that you have set or confirmed". */
export function describeConflicts({
  restored,
  overwritten,
}: {
  restored: number;
  overwritten: number;
}): string {
  const parts = [
    restored > 0 && `bring back ${counted(restored, 'dropped row')}`,
    overwritten > 0 && `replace ${counted(overwritten, 'label')} that you have set or confirmed`,
  ];
  return parts.filter(Boolean).join(' and ');
}
