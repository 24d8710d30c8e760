import { BOOLEAN, DOUBLE, INT64, listOf, STRING, structOf, type ParquetType } from './schema.ts';

/** Beyond these, records are maps keyed by data or trees, and fit no schema. */
const MOST_KEYS = 200;
const DEEPEST = 16;

type Kind = 'null' | 'boolean' | 'integer' | 'double' | 'string' | 'list' | 'record';

const leaves = { null: STRING, string: STRING, boolean: BOOLEAN, integer: INT64, double: DOUBLE };

/** The one Parquet type that holds all the JSON values shown to it, if there is one. */
export class JsonShape {
  private kind: Kind = 'null';
  /** A record's fields, or under the empty name a list's items. */
  private readonly inner = new Map<string, JsonShape>();

  /** Widens the shape to hold `value`. False if no shape can. */
  admit(value: unknown, depth = 0): boolean {
    if (value === null) return true;
    const kind = kindOf(value);
    if (kind === undefined || depth > DEEPEST) return false;
    if (this.kind === 'null' || (this.kind === 'integer' && kind === 'double')) this.kind = kind;
    if (this.kind !== kind) return this.kind === 'double' && kind === 'integer';
    if (Array.isArray(value)) return value.every((item) => this.at('').admit(item, depth + 1));
    if (kind !== 'record') return true;
    return Object.entries(value as object).every(
      ([key, member]) => this.at(key).admit(member, depth + 1) && this.inner.size <= MOST_KEYS,
    );
  }

  /** Undefined where a record never has a field, which Parquet cannot express. */
  type(): ParquetType | undefined {
    if (this.kind === 'list') {
      const item = this.at('').type();
      return item && listOf(item);
    }
    if (this.kind !== 'record') return leaves[this.kind];
    const members: [string, ParquetType][] = [];
    for (const [key, shape] of this.inner) {
      const type = shape.type();
      if (!type) return undefined;
      members.push([key, type]);
    }
    return members.length > 0 ? structOf(members) : undefined;
  }

  /** An admitted value as the writer takes it: integers are bigints, and absent fields null. */
  convert(value: unknown): unknown {
    if (value === null) return null;
    if (this.kind === 'integer') return BigInt(value as number);
    if (Array.isArray(value)) return value.map((item) => this.at('').convert(item));
    if (this.kind !== 'record') return value;
    const record = new Map(Object.entries(value as object));
    return Object.fromEntries(
      [...this.inner].map(([key, shape]) => [key, shape.convert(record.get(key) ?? null)]),
    );
  }

  private at(key: string): JsonShape {
    const shape = this.inner.get(key) ?? new JsonShape();
    this.inner.set(key, shape);
    return shape;
  }
}

/** Undefined for an integer so long that parsing has rounded it. */
function kindOf(value: unknown): Kind | undefined {
  if (typeof value === 'boolean') return 'boolean';
  if (typeof value === 'string') return 'string';
  if (typeof value !== 'number') return Array.isArray(value) ? 'list' : 'record';
  if (!Number.isInteger(value)) return 'double';
  return Number.isSafeInteger(value) ? 'integer' : undefined;
}
