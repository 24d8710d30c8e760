/** The file beside exported pictures that ties each to its source row and its label. */
import { hasListLabels } from '../../../protocol/exports.ts';
import { parseNames } from '../../../protocol/dataset/tasks.ts';
import type { Chunks, Reporting } from '../files/chunks.ts';
import type { Exportable } from '../subset/exportable.ts';
import { csvOfCells, isFormula } from '../writers/csv.ts';
import { textAt } from '../writers/values.ts';

const LINES_AT_ONCE = 4096;

/** A picture's name in the export, and its source row. */
export type Placed = [name: string, row: number];

/** The row's label, and with the history the one that it had and who changed it. */
export function labelCellsOf(
  { className, corrections }: Exportable,
  row: number,
): (string | null)[] {
  if (!corrections?.history) return [className(row)];
  const [{ before }, { origin }] = [corrections, corrections.history];
  return [className(row), before.classNames[before.ofRow[row]] ?? null, textAt(origin, row)];
}

/** Hugging Face's ImageFolder reads either, but a list only from JSON Lines. */
export function metadataName({ task }: Exportable): string {
  return hasListLabels(task) ? 'metadata.jsonl' : 'metadata.csv';
}

async function* inBatches<Line>(
  placed: Placed[],
  lineOf: (picture: Placed) => Line,
): AsyncGenerator<Line[]> {
  for (let at = 0; at < placed.length; at += LINES_AT_ONCE)
    yield placed.slice(at, at + LINES_AT_ONCE).map(lineOf);
}

export async function* metadataChunks(
  source: Exportable,
  placed: Placed[],
  report: Reporting,
): Chunks {
  const history = source.corrections?.history ? ['original_label', 'label_origin'] : [];
  const header = ['file_name', 'index', 'label', ...history];
  if (!hasListLabels(source.task)) {
    // An apostrophe would keep "=a.png" from running as well, but it would name no file.
    const cellsOf = ([name, row]: Placed): string[] => [
      isFormula(name) ? `./${name}` : name,
      String(row),
      ...labelCellsOf(source, row).map((cell) => cell ?? ''),
    ];
    return yield* csvOfCells(header, inBatches(placed, cellsOf), report);
  }
  const namesOf = (label: string | null): unknown =>
    label && parseNames(label)?.filter((name) => name !== null);
  const lineOf = ([name, row]: Placed): string => {
    const [label, original, origin] = labelCellsOf(source, row);
    const values = [name, row, namesOf(label), namesOf(original), origin];
    return `${JSON.stringify(Object.fromEntries(header.map((key, at) => [key, values[at]])))}\n`;
  };
  for await (const lines of inBatches(placed, lineOf)) yield lines.join('');
}
