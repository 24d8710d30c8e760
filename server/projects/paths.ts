/** A project names files by their way from its own folder, so that both can be moved together. */
import { isAbsolute, relative, sep } from 'node:path';

/** The fields, at any depth, that may name a file. Every file parameter must be among them. */
export const PATH_FIELDS = [
  'path',
  'dynamics',
  'encoder',
  'file',
  'model',
  'probabilities',
  'referenceModel',
  'signals',
  'student',
  'teacher',
  'tokenizer',
  'trace',
];

export type PathChange = (path: string) => string;

export function withPaths<Value>(value: Value, change: PathChange): Value {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) {
    return typeof value[0] === 'object'
      ? (value.map((each) => withPaths(each, change)) as Value)
      : value;
  }
  const fields = Object.entries(value).map(([name, field]) => [
    name,
    typeof field === 'string' && PATH_FIELDS.includes(name)
      ? change(field)
      : withPaths(field, change),
  ]);
  return Object.fromEntries(fields);
}

/** It begins with a dot, which tells it from `sample` or an encoder's id. */
export function relativeTo(folder: string, path: string): string {
  const way = relative(folder, path).replaceAll(sep, '/');
  // There is no way from one Windows drive to another.
  return isAbsolute(way) || way.startsWith('../') ? way : `./${way}`;
}
