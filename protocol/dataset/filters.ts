import { z } from 'zod';

const column = z.string();

const columnFilter = z.union([
  /** Both ends count. Null leaves an end open. */
  z.strictObject({ column, low: z.number().nullable(), high: z.number().nullable() }),
  z.strictObject({ column, values: z.array(z.string()) }),
  z.strictObject({ column, contains: z.string() }),
]);
export type ColumnFilter = z.infer<typeof columnFilter>;

/** A row passes when it holds every word of `text`, and passes every column's filter. */
export const filterSchema = z.strictObject({ text: z.string(), columns: z.array(columnFilter) });
export type Filter = z.infer<typeof filterSchema>;

export type FilterableColumn = { name: string } & (
  | { kind: 'number'; low: number; high: number }
  /** At most 100 values, commonest first. An empty cell is the value ''. */
  | { kind: 'category'; values: { value: string; count: number }[] }
  | { kind: 'text' }
);
