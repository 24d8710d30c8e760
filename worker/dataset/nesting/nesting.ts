import type { Job } from '../../compute/job.ts';
import type { Column } from '../../formats/table.ts';
import { plainName, RESPONSE_NAMES, VERDICT_NAME } from '../roles/column-names.ts';
import type { SourceColumn } from '../sources/piece.ts';

export const SAMPLED_ROWS = 200;
const BARE_TEXT = /^(text|content)$/;

/** Several responses inside each record. */
export interface Nesting {
  /** Where they are, as a phrase. */
  place: string;
  /** The columns that hold them. */
  holders: SourceColumn[];
  /** The name of the response among their fields. */
  response: string;
  /** Their fields as a table, and each record's rows in it; undefined for a record of another form. */
  spread(job: Job): Promise<{ columns: Column[]; slotsOf(row: number): number[] | undefined }>;
  /** The name of the field that says whether one is right, if any does. */
  verdict: string | undefined;
}

/** A bare "text" counts only where something else says that these are candidates. */
export function responseAmong(keys: string[], allowsBare: boolean): string | undefined {
  const names = allowsBare ? [...RESPONSE_NAMES, BARE_TEXT] : RESPONSE_NAMES;
  return names.flatMap((name) => keys.filter((key) => name.test(plainName({ name: key })))).at(0);
}

const VERDICTS = new Map([
  ...['true', '1', 'yes', 'correct'].map((word) => [word, true] as const),
  ...['false', '0', '-1', 'no', 'incorrect'].map((word) => [word, false] as const),
]);

export function verdictOf(cell: string): boolean | undefined {
  return VERDICTS.get(cell.trim().toLowerCase());
}

export function areVerdicts(cells: string[]): boolean {
  const filled = cells.filter(Boolean);
  return filled.length > 0 && filled.every((cell) => verdictOf(cell) !== undefined);
}

/** `cellsOf` gives a sample of a field's values: a `correct_answer` is no verdict. */
export function verdictAmong(
  keys: string[],
  cellsOf: (key: string) => string[],
): string | undefined {
  return [VERDICT_NAME, /^(flag|label)$/]
    .flatMap((name) => keys.filter((key) => name.test(plainName({ name: key }))))
    .find((key) => areVerdicts(cellsOf(key)));
}
