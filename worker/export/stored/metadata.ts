/** What Hugging Face and pandas say of a table's columns, in its key-value metadata. */
import { parseJson } from '../../formats/records/json/parser.ts';
import { isFields, isList, jsonOf, type Fields, type Value } from '../../formats/records/value.ts';

export type Metadata = Map<string, string>;

export const FEATURES_KEY = 'huggingface';
const PANDAS_KEY = 'pandas';

function recordAt(value: Value | undefined, path: string[]): Fields | undefined {
  const found = path.reduce((inner, key) => (isFields(inner) ? inner.get(key) : undefined), value);
  return isFields(found) ? found : undefined;
}

/** The Hugging Face feature of the column or member at `path`. */
export function featureAt(metadata: Metadata, path: string[]): Fields | undefined {
  return recordAt(parseJson(metadata.get(FEATURES_KEY) ?? ''), ['info', 'features', ...path]);
}

/** The ClassLabel that the feature at `path` is, or is a list of. */
function classLabelAt(features: Value | undefined, path: string[]): Fields | undefined {
  const parent = recordAt(features, ['info', 'features', ...path.slice(0, -1)]);
  const feature = parent?.get(path[path.length - 1]);
  const item = isList(feature) ? feature[0] : (recordAt(feature, ['feature']) ?? feature);
  return isFields(item) && item.get('_type') === 'ClassLabel' ? item : undefined;
}

/** A ClassLabel's names, in the order of their numbers. */
export function classNamesAt(metadata: Metadata, path: string[]): string[] | undefined {
  const names = classLabelAt(parseJson(metadata.get(FEATURES_KEY) ?? ''), path)?.get('names');
  return isList(names) ? Array.from<Value, string>(names, String) : undefined;
}

/** An entry that `change` leaves alone keeps its very bytes. */
function edited(metadata: Metadata, key: string, change: (value: Fields) => void): Metadata {
  const value = parseJson(metadata.get(key) ?? '');
  if (!isFields(value)) return metadata;
  const before = jsonOf(value);
  change(value);
  return jsonOf(value) === before ? metadata : new Map(metadata).set(key, jsonOf(value));
}

export function withClassNames(metadata: Metadata, path: string[], names: string[]): Metadata {
  return edited(metadata, FEATURES_KEY, (value) => {
    const feature = classLabelAt(value, path)?.set('names', names);
    if (feature?.has('num_classes')) feature.set('num_classes', names.length);
  });
}

/** Without what no longer holds: the types of the `retyped` columns, and the rows' fingerprint. */
export function forOtherRows(metadata: Metadata, retyped: string[]): Metadata {
  const forFeatures = edited(metadata, FEATURES_KEY, (value) => {
    // `datasets` would serve what it has cached for the whole source.
    value.delete('fingerprint');
    for (const name of retyped) recordAt(value, ['info', 'features'])?.delete(name);
  });
  return edited(forFeatures, PANDAS_KEY, (value) => {
    const columns = value.get('columns');
    for (const column of Array.isArray(columns) ? columns.filter(isFields) : []) {
      if (!retyped.includes(String(column.get('field_name')))) continue;
      column.set('pandas_type', 'object').set('numpy_type', 'object').set('metadata', null);
    }
  });
}

/** Makes `datasets` decode these columns as pictures. */
export function pictureFeatures(names: string[]): Metadata {
  const features = Object.fromEntries(names.map((name) => [name, { _type: 'Image' }]));
  return new Map(names.length > 0 ? [[FEATURES_KEY, JSON.stringify({ info: { features } })]] : []);
}
