import type { SchemaTree } from 'hyparquet';
import { TOO_DEEP } from '../failures.ts';
import { DEEPEST_NESTING, isFields, isList, textOf, type List, type Value } from '../value.ts';
import { LeafCursor } from './leaf-cursor.ts';

/** Puts a field's values together from its stored columns, by the levels of the Dremel paper. */
export interface Assembler {
  /** In the order of the schema. */
  cursors: LeafCursor[];
  /** Whether a value is one entry of the one cursor. */
  scalar?: boolean;
  read(): Value;
}

/** `definition` and `repetition` are the levels of the field's parent. */
export function assemblerOf(field: SchemaTree, definition = 0, repetition = 0): Assembler {
  if (field.path.length > DEEPEST_NESTING) throw new Error(TOO_DEEP);
  const kind = field.element.repetition_type;
  if (kind === 'REQUIRED') return contentOf(field, definition, repetition);
  if (kind === 'REPEATED') {
    return listOf(contentOf(field, definition + 1, repetition + 1), definition, repetition);
  }
  const content = contentOf(field, definition + 1, repetition);
  if (content.scalar) return content;
  const { cursors } = content;
  return {
    cursors,
    read: () => (cursors[0].definition > definition ? content.read() : skip(cursors, null)),
  };
}

function contentOf(field: SchemaTree, definition: number, repetition: number): Assembler {
  const { element, children } = field;
  if (children.length === 0) {
    const cursor = new LeafCursor({ element, definition, repetition });
    return { cursors: [cursor], scalar: true, read: () => cursor.take() };
  }
  const meaning = element.logical_type?.type ?? element.converted_type ?? '';
  const [inner] = children;
  const wrapsRepeated = children.length === 1 && inner.element.repetition_type === 'REPEATED';
  if (wrapsRepeated && meaning === 'LIST' && isMiddleLayer(inner, element.name)) {
    const item = assemblerOf(inner.children[0], definition + 1, repetition + 1);
    return listOf(item, definition, repetition);
  }
  const fields = children.map((child) => assemblerOf(child, definition, repetition));
  const cursors = fields.flatMap((child) => child.cursors);
  if (wrapsRepeated && meaning === 'LIST') return fields[0];
  if (wrapsRepeated && meaning.startsWith('MAP')) {
    return { cursors, read: () => mapOf(fields[0].read()) };
  }
  const names = children.map((child) => child.element.name);
  return { cursors, read: () => new Map(fields.map((child, at) => [names[at], child.read()])) };
}

/** In the lists of old writers the repeated field is itself the item. */
function isMiddleLayer({ element, children }: SchemaTree, listName: string): boolean {
  if (children.length !== 1 || children[0].element.repetition_type === 'REPEATED') return false;
  return element.name !== 'array' && element.name !== `${listName}_tuple`;
}

function listOf(item: Assembler, definition: number, repetition: number): Assembler {
  const { cursors } = item;
  const [first] = cursors;
  const read = (): List => {
    if (first.definition <= definition) return skip(cursors, []);
    const numbers = item.scalar ? first.takeNumbers() : undefined;
    if (numbers && first.repetition <= repetition) return numbers;
    const items: Value[] = numbers ? Array.from(numbers) : [item.read()];
    while (first.repetition > repetition) items.push(item.read());
    return items;
  };
  return { cursors, read };
}

function mapOf(entries: Value): Value {
  const pairs = isList(entries) ? Array.from<Value>(entries).filter(isFields) : [];
  return new Map(
    pairs.map((pair) => {
      const [key, value = null] = pair.values();
      return [textOf(key), value];
    }),
  );
}

/** A null or an empty list has one entry in every column below it. */
function skip<T>(cursors: LeafCursor[], result: T): T {
  for (const cursor of cursors) cursor.take();
  return result;
}
