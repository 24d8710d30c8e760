import { z } from 'zod';

/** The columns that a row's key is made of, by name. */
export const keyColumnNames = z.object({
  /** What the row is: its picture, or else its text, or else its numbers. */
  content: z.array(z.string()),
  /** Its other inputs and its label, which tell repeats apart. Its split is always among them. */
  detail: z.array(z.string()),
  id: z.string().nullable(),
});
export type KeyColumnNames = z.infer<typeof keyColumnNames>;

/** Every row's key, as a project keeps it. */
export const storedKeys = z.object({
  columns: keyColumnNames,
  /** What the names in `id` are. Numbers that only count the rows say nothing of a row. */
  names: z.enum(['none', 'counts', 'ids', 'files']),
  /** For each row, little-endian: 8 bytes of content, 4 of detail, and 8 of name if it has one. */
  hashes: z.string(),
});
export type StoredKeys = z.infer<typeof storedKeys>;

/** What became of the rows that some keys stood for. */
export interface RowMatch {
  /** For each earlier row, its row now; -1 if it is gone. */
  rows: Int32Array;
  /** The rows, as now numbered, that are known but differ in their content, label or split. */
  changed: number[];
  /** Of the rows now, and then of the earlier rows that were asked to be remembered and are gone. */
  keys: StoredKeys;
  /** Whether some column that the earlier keys were made of is missing, or has another name. */
  lostColumns: boolean;
}
