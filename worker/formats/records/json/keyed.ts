import { buildColumns, distinct } from '../columns/build.ts';
import { isList, textOf, type Fields, type List, type Value } from '../value.ts';
import type { Layout, Named } from './layout.ts';
import { readRows, type Content } from './rows.ts';

/** The layouts in which keys say which row or column a value belongs to. */
type Keyed = Exclude<Layout, { kind: 'record' | 'lists' }>;

export async function readKeyed(layout: Keyed, file: string, stem: string): Promise<Content> {
  switch (layout.kind) {
    case 'columns':
      return { ...(await readColumns(layout.columns, file)), named: true };
    case 'map': {
      const content = await readColumns([[layout.name ?? stem, [...layout.fields.values()]]], file);
      return withIds({ ...content, named: layout.name !== undefined }, [...layout.fields.keys()]);
    }
    case 'grid': {
      const { names, rows, index } = layout;
      const header = Array.from<Value, string>(names, textOf);
      const content = await readHeld(rows, file, stem, header);
      const indexed = isList(index) && index.length === rows.length;
      return indexed ? withIndex(content, Array.from<Value, string>(index, textOf)) : content;
    }
    case 'records': {
      const records = layout.keys === 'rows' ? layout.records : transposed(layout.records);
      const rows = records.map(([, record]) => record);
      const ids = records.map(([id]) => id);
      return withIndex(await readHeld(rows, file, stem), ids);
    }
  }
}

export async function readHeld(
  list: List,
  file: string,
  name: string,
  header?: string[] | boolean,
): Promise<Content> {
  const rows = function* (): Generator<{ value: Value }> {
    for (const value of list) yield { value };
  };
  const { rowCount, columns, named } = await readRows(rows, { file, name, header });
  return { rowCount, columns, named };
}

function readColumns(columns: Named<List>[], file: string): ReturnType<typeof buildColumns> {
  const { length } = columns[0][1];
  return buildColumns({ file, statedRows: length, untyped: true }, async (sink) => {
    for (const [name, values] of columns) {
      const field = sink.field(name);
      for (let row = 0; row < length; row++) field.add(row, values[row]);
    }
    return length;
  });
}

function transposed(columns: Named<Fields>[]): Named<Fields>[] {
  const rows = new Map<string, Fields>();
  for (const [name, cells] of columns) {
    for (const [id, value] of cells) rows.set(id, (rows.get(id) ?? new Map()).set(name, value));
  }
  return [...rows];
}

/** pandas' default index only counts the rows, so it makes no column. */
function withIndex(content: Content, index: string[]): Content {
  return index.every((id, row) => id === String(row)) ? content : withIds(content, index);
}

function withIds(content: Content, ids: string[]): Content {
  const names = distinct([...content.columns.map(({ name }) => name), 'id']);
  const name = names[names.length - 1];
  return { ...content, columns: [{ kind: 'text', name, values: ids }, ...content.columns] };
}
