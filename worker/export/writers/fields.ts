import type { Column } from '../../formats/table.ts';

/** A record's fields in order. Each is a column, or a record itself. */
export type Fields = Map<string, Column | Fields>;

/**
 * Puts columns that were lifted out of nested records back inside them. A column whose place is
 * taken, as when `meta` is a record in some rows and text in others, stays flat under its name.
 */
export function fieldsOf(columns: Column[]): Fields {
  const names = new Set(columns.map(({ name }) => name));
  const root: Fields = new Map();
  for (const column of columns) {
    const { name, path = [] } = column;
    const isNested = path.length > 1 && !names.has(path[0]);
    if (!isNested || !place(root, path, column)) root.set(name, column);
  }
  return root;
}

function place(fields: Fields, [key, ...rest]: string[], column: Column): boolean {
  const inner = fields.get(key) ?? (rest.length > 0 ? new Map() : column);
  fields.set(key, inner);
  if (rest.length === 0) return inner === column;
  return inner instanceof Map && place(inner, rest, column);
}
