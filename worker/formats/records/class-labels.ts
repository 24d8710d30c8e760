import { parseJson } from './json/parser.ts';
import { isFields, isList, type Value } from './value.ts';

export type Naming = (value: Value) => Value;

/**
 * For each column that holds a Hugging Face ClassLabel, at any depth, what turns its integers into
 * their names. `metadata` is the schema's "huggingface" entry.
 */
export function classNamings(metadata: string | undefined): Map<string, Naming> {
  const info = member(parseJson(metadata ?? ''), 'info');
  return namingsOf(member(info, 'features'));
}

/** The names of each column that is a ClassLabel or a list of them; undefined where there is none. */
export function classOrdersIn(metadata: string | undefined): Map<string, string[]> | undefined {
  const features = member(member(parseJson(metadata ?? ''), 'info'), 'features');
  const orders = [...(isFields(features) ? features : [])].flatMap(([column, feature]) => {
    const item = isList(feature) ? feature[0] : (member(feature, 'feature') ?? feature);
    const names = member(item, '_type') === 'ClassLabel' && member(item, 'names');
    return isList(names) ? [[column, Array.from<Value, string>(names, String)] as const] : [];
  });
  return orders.length > 0 ? new Map(orders) : undefined;
}

function member(value: Value | undefined, key: string): Value | undefined {
  return isFields(value) ? value.get(key) : undefined;
}

function namingsOf(features: Value | undefined): Map<string, Naming> {
  const namings = new Map<string, Naming>();
  for (const [name, feature] of isFields(features) ? features : []) {
    const naming = namingOf(feature);
    if (naming) namings.set(name, naming);
  }
  return namings;
}

function namingOf(feature: Value | undefined): Naming | undefined {
  if (isList(feature)) return namingOf(feature[0]);
  const type = member(feature, '_type');
  const names = member(feature, 'names');
  if (type === 'ClassLabel' && isList(names)) {
    return throughLists((value) => {
      if (typeof value !== 'number') return value;
      return value === -1 ? null : String(names[value] ?? value);
    });
  }
  if (typeof type === 'string') return namingOf(member(feature, 'feature'));
  const inner = namingsOf(feature);
  if (inner.size === 0) return undefined;
  return throughLists((value) => {
    if (!isFields(value)) return value;
    const named = new Map(value);
    for (const [key, naming] of inner) named.set(key, naming(value.get(key) ?? null));
    return named;
  });
}

/** A sequence of records is stored as a record of lists, so lists are entered wherever they are. */
function throughLists(naming: Naming): Naming {
  const apply: Naming = (value) =>
    isList(value) ? Array.from<Value, Value>(value, apply) : naming(value);
  return apply;
}
