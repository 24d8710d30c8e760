/** Reads the project file, as docs/projects.md describes it. */
import { readFile } from 'node:fs/promises';
import { basename, dirname, resolve } from 'node:path';
import { z } from 'zod';
import { storedKeys } from '../../protocol/dataset/row-keys.ts';
import { InputError } from '../../protocol/errors.ts';
import { workChange } from '../../protocol/project/project.ts';
import { changed } from '../../protocol/project/work.ts';
import { parseOwnJson } from '../../worker/formats/own-json.ts';
import { contentsSchema, savedEdit, type Contents } from './contents.ts';
import { withPaths, type PathChange } from './paths.ts';

export const FORMAT = 'winnow-project';
export const VERSION = 2;

/** A line after the first. Each changes what the lines before it have said. */
const record = z.union([
  z.strictObject({ keys: storedKeys }),
  /** The edits from a position on, and how many of all now hold. */
  z.strictObject({
    from: z.int().nonnegative(),
    edits: z.array(savedEdit),
    applied: z.int().nonnegative(),
  }),
  z.strictObject({ work: workChange }),
]);

function checked<Value>(place: string, schema: z.ZodType<Value>, value: unknown): Value {
  const { data, error } = schema.safeParse(value);
  if (!error) return data;
  const [{ path, message }] = error.issues;
  throw new InputError(
    `${place} is damaged${path.length > 0 ? ` at ${path.join('.')}` : ''}: ${message}.`,
  );
}

/** Format 1 was one JSON object, and kept pins and skips with the view. They become its first edit. */
function fromFormat1({ history, view, ...contents }: Contents): Contents {
  const [pins, skipped] = [view.select?.pins, view.label?.skipped];
  delete view.select?.pins;
  delete view.label?.skipped;
  const marks = Object.entries({ pinIn: pins?.in, pinOut: pins?.out, skip: skipped }).filter(
    ([, rows]) => rows?.length,
  );
  const first = marks.length > 0 ? [Object.fromEntries(marks)] : [];
  return {
    ...contents,
    history: { edits: [...first, ...history.edits], applied: first.length + history.applied },
    view,
  };
}

function objectIn(line: string): object | undefined {
  try {
    return Object(JSON.parse(line));
  } catch {
    return undefined;
  }
}

/** A last line without its end was being written when Winnow stopped, and was never confirmed. */
function fromJournal(name: string, head: object, lines: string[]): Contents {
  const blank = { history: { edits: [], applied: 0 }, runs: [], comparisons: [], view: {} };
  const contents = checked(`${name}, line 1,`, contentsSchema, { ...head, ...blank });
  const { history } = contents;
  let isWhole = false;
  for (const [at, line] of lines.entries()) {
    if (at === 0 || line.trim() === '') continue;
    const [place, value] = [`${name}, line ${at + 1}`, objectIn(line)];
    if (!value && at === lines.length - 1) break;
    if (!value) throw new InputError(`${place}: the JSON is damaged.`);
    const schema: z.ZodType<z.infer<typeof record>> =
      record.options['keys' in value ? 0 : 'work' in value ? 2 : 1];
    const change = checked(`${place},`, schema, value);
    if ('keys' in change) contents.keys = change.keys;
    else if ('work' in change) Object.assign(contents, changed(contents, change.work));
    else if (
      change.from > history.edits.length ||
      change.applied > change.from + change.edits.length
    )
      throw new InputError(`${place}, is damaged: it counts edits that are not there.`);
    else {
      [history.edits.length, history.applied, isWhole] = [change.from, change.applied, true];
      for (const edit of change.edits) history.edits.push(edit);
    }
  }
  if (!isWhole) throw new InputError(`${name} is damaged: it ends before its edits.`);
  return contents;
}

export function parseProject(path: string, given: string): Contents {
  const [name, text] = [basename(path), given.replace(/^\uFEFF/, '')];
  const lines = text.split('\n');
  const head = text.includes(FORMAT)
    ? parseOwnJson(name, /^\{\s*$/.test(lines[0]) ? text : lines[0])
    : null;
  if (head?.format !== FORMAT || typeof head.version !== 'number')
    throw new InputError(`${name} is not a Winnow project.`);
  if (head.version > VERSION) {
    throw new InputError(
      `${name} was saved by a newer Winnow (format ${head.version}; this one reads up to ${VERSION}). It has not been changed. Update Winnow to open it.`,
    );
  }
  const { history, ...stored } =
    head.version < 2
      ? fromFormat1(checked(name, contentsSchema, head))
      : fromJournal(name, head, lines);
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
