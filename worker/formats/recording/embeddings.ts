/** What a recorded run supplies as a dataset's columns: its embeddings, and its labels. */
import { EMBEDDING_COLUMN } from '../../../protocol/dataset/recordings.ts';
import { InputError } from '../../../protocol/errors.ts';
import { counted } from '../../../protocol/words.ts';
import type { Job } from '../../compute/job.ts';
import { sharedFloats } from '../../compute/matrix.ts';
import { requireMemory } from '../../compute/memory.ts';
import type { Numbers } from '../npy-values.ts';
import type { Column, VectorColumn } from '../table.ts';
import { withArrays, type StoredArrays } from './arrays.ts';
import { EMBEDDINGS, partFiles, type PartFile, type RunFolder } from './folder.ts';
import type { Manifest } from './manifest.ts';

export const NOT_RECORDED = 'was not recorded for this row';

/**
 * Gives `take` each row's latest entry, and marks the rows that had one. It reads from the last
 * part backwards, so the older epochs are opened only for rows that the newer ones lack.
 */
async function takeLatest(
  parts: PartFile[],
  rowCount: number,
  job: Job,
  take: (arrays: StoredArrays, rows: Numbers, places: number[], part: PartFile) => Promise<void>,
): Promise<Uint8Array> {
  const isTaken = new Uint8Array(rowCount);
  let left = rowCount;
  for (const part of parts.toReversed()) {
    if (left === 0) break;
    job.progress(`Reading ${part.file.split('/')[0]}`, 1 - left / rowCount);
    await withArrays(part, async (arrays) => {
      const rows = (await arrays.read('rows', [null])).values();
      const places: number[] = [];
      for (let at = rows.length - 1; at >= 0; at--) {
        if (isTaken[rows[at]] === undefined) {
          throw new InputError(
            `${part.file}: it names row ${rows[at]}, but the recording has ${counted(rowCount, 'row')}.`,
          );
        }
        if (!isTaken[rows[at]]) places.push(at);
        isTaken[rows[at]] = 1;
      }
      left -= places.length;
      if (places.length > 0) await take(arrays, rows, places, part);
    });
  }
  return isTaken;
}

/** Each row's latest embedding. A row without one is NaN, with a fault. Undefined if no row has one. */
export async function readEmbeddings(
  run: RunFolder,
  { rows: rowCount }: Manifest,
  job: Job,
): Promise<VectorColumn | undefined> {
  let found: { width: number; values: Float32Array } | undefined;
  const parts = partFiles(run, EMBEDDINGS);
  const isTaken = await takeLatest(parts, rowCount, job, async (arrays, rows, places, part) => {
    const stored = await arrays.read('embeddings', [rows.length, found?.width ?? null]);
    const [vectors, width] = [stored.values(), stored.shape[1]];
    if (width === 0) throw new InputError(`${part.file}: its embeddings are empty.`);
    if (!found) requireMemory(8 * rowCount * width, `${run.name}: opening its embeddings`);
    const { values } = (found ??= { width, values: sharedFloats(rowCount * width).fill(NaN) });
    for (const at of places)
      for (let axis = 0; axis < width; axis++)
        values[rows[at] * width + axis] = vectors[at * width + axis];
  });
  if (!found) return undefined;
  const faults = new Map<number, string>();
  isTaken.forEach((taken, row) => taken || faults.set(row, NOT_RECORDED));
  return { kind: 'vector', name: EMBEDDING_COLUMN, shape: [found.width], ...found, faults };
}

/** The class that each row was last trained towards. Undefined if the run did not log them. */
export async function readRecordedLabels(
  run: RunFolder,
  { rows: rowCount, classes }: Manifest,
  job: Job,
): Promise<Column | undefined> {
  const [parts, values] = [partFiles(run), new Float64Array(rowCount).fill(NaN)];
  const last = parts.at(-1);
  if (!last || !(await withArrays(last, async (arrays) => arrays.has('labels')))) return undefined;
  await takeLatest(parts, rowCount, job, async (arrays, rows, places, { file }) => {
    if (!arrays.has('labels')) return;
    const labels = (await arrays.read('labels', [rows.length])).values();
    for (const at of places.filter((each) => labels[each] >= 0)) {
      if (classes && classes[labels[at]] === undefined)
        throw new InputError(`${file}: the label ${labels[at]} is none of the model's classes.`);
      values[rows[at]] = labels[at];
    }
  });
  const named = { name: 'label', role: 'label' } as const;
  return classes
    ? { ...named, kind: 'text', values: Array.from(values, (label) => classes[label] ?? null) }
    : { ...named, kind: 'number', values };
}
