/** The project file, as docs/projects.md describes it. */
import { readFile } from 'node:fs/promises';
import { basename, dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { InputError } from '../../protocol/errors.ts';
import { version as winnowVersion } from '../../worker/compute/installation.ts';
import { parseOwnJson } from '../../worker/formats/own-json.ts';
import { contentsSchema, type Contents } from './contents.ts';

const FORMAT = 'winnow-project';
const VERSION = 1;

/** The fields, at any depth, that may name a file. A method's file parameter must be among them. */
export const PATH_FIELDS = [
  'path',
  'encoder',
  'probabilities',
  'signals',
  'student',
  'teacher',
  'trace',
];

type PathChange = (path: string) => string;

function withPaths<Value>(value: Value, change: PathChange): Value {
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
function relativeTo(folder: string, path: string): string {
  const way = relative(folder, path).replaceAll(sep, '/');
  // There is no way from one Windows drive to another.
  return isAbsolute(way) || way.startsWith('../') ? way : `./${way}`;
}

/** `placeOf` says where the project is to find each file that it names. */
export function projectText(path: string, contents: Contents, placeOf: PathChange): string {
  const { sources, reading, rows, roles, history, runs, comparisons, view } = contents;
  const stored = withPaths({ sources, reading, rows, roles, runs, comparisons, view }, (each) =>
    isAbsolute(each) ? relativeTo(dirname(path), placeOf(each)) : each,
  );
  const fields = { format: FORMAT, version: VERSION, winnow: winnowVersion, ...stored, history };
  const lines = Object.entries(fields).map(
    ([name, field]) => `  "${name}": ${JSON.stringify(field)}`,
  );
  return `{\n${lines.join(',\n')}\n}\n`;
}

export function parseProject(path: string, text: string): Contents {
  const name = basename(path);
  const file = text.includes(FORMAT) ? parseOwnJson(name, text.replace(/^\uFEFF/, '')) : null;
  if (file?.format !== FORMAT || typeof file.version !== 'number')
    throw new InputError(`${name} is not a Winnow project.`);
  if (file.version > VERSION) {
    throw new InputError(
      `${name} was saved by a newer Winnow (format ${file.version}; this one reads up to ${VERSION}). It has not been changed. Update Winnow to open it.`,
    );
  }
  const parsed = contentsSchema.safeParse(file);
  if (!parsed.success) {
    const [{ path: place, message }] = parsed.error.issues;
    throw new InputError(`${name} is damaged at ${place.join('.')}: ${message}.`);
  }
  const { history, ...stored } = parsed.data;
  const absolute: PathChange = (each) =>
    /^\.\.?\//.test(each) ? resolve(dirname(path), each) : each;
  return { ...withPaths(stored, absolute), history };
}

const readFailures: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'you may not read it',
};

export async function readProjectText(path: string): Promise<string> {
  return readFile(path, 'utf8').catch(({ code = '', message }: NodeJS.ErrnoException) => {
    throw new InputError(`${path} cannot be opened: ${readFailures[code] ?? message}.`);
  });
}
