import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../protocol/errors.ts';
import { formatsOf } from '../../protocol/exports.ts';
import type { Recipe } from '../../protocol/methods/results.ts';
import { recipeSchema } from '../../protocol/recipe.ts';
import { version } from '../compute/installation.ts';
import type { Job } from '../compute/job.ts';
import { digestOf, RECIPE_FILE, RECIPE_KEY, splitFile } from '../export/recipe.ts';
import { RECIPE_ENTRY } from '../formats/arrays/npz.ts';
import { parseOwnJson } from '../formats/own-json.ts';
import { unreadable } from '../formats/records/failures.ts';
import { withRandomAccess } from '../formats/records/random-access.ts';
import { openSource, type ByteSource } from '../formats/source.ts';
import { surveyText } from '../formats/text-survey.ts';
import { chunksOf } from '../formats/text.ts';
import { isZip, withZip } from '../formats/zip.ts';

/** A recipe with ten million edited rows is smaller, and a string cannot be much longer. */
const MOST_BYTES = 400e6;

/** What the file around a recipe shows, which early recipes do not record themselves. */
type Shown = Pick<Recipe, 'export' | 'kept'>;

interface Carried extends Shown {
  stored: unknown;
}

function carriesNone(file: string): InputError {
  return new InputError(
    `${file} carries no recipe. A .json list, a Parquet or Arrow file, a dataset folder or a .npz from Winnow does; for other formats, export with --save-recipe FILE.`,
  );
}

function shownByList(list: Record<string, unknown>): Shown {
  const content = (['indices', 'ids', 'files'] as const).find((key) => Array.isArray(list[key]));
  const side = list.side === 'dropped' ? 'dropped' : 'kept';
  const holdsKept = content === 'indices' && side === 'kept';
  return {
    export: content && { content, format: 'json', side },
    kept: holdsKept ? digestOf(Int32Array.from(list.indices as number[])) : undefined,
  };
}

async function fromJson(source: ByteSource, job: Job): Promise<Carried | undefined> {
  // In any encoding, and past a byte-order mark.
  const opensObject = /^[\s\0\xef\xbb\xbf\xfe\xff]*\{/.test(source.head.toString('latin1'));
  if (!opensObject || /^(jsonl|ndjson)$/.test(source.extension)) return undefined;
  const survey = await surveyText(source, { job });
  if (survey.byteCount > MOST_BYTES) return undefined;
  let text = '';
  for await (const chunk of chunksOf(survey)) text += chunk.text;
  const value = parseOwnJson(source.file, text) ?? {};
  if ('recipe' in value) return { stored: value.recipe, ...shownByList(value) };
  return 'inputs' in value || 'method' in value ? { stored: value } : undefined;
}

async function fromParquet(source: ByteSource, job: Job): Promise<Carried | undefined> {
  const { readParquetNotes } = await import('../formats/records/parquet/read.ts');
  const { notes, names } = await readParquetNotes(source, job);
  const text = notes.get(RECIPE_KEY);
  if (text === undefined) return undefined;
  const stored = parseOwnJson(`${source.file}, ${RECIPE_KEY}`, text);
  const ownNames = Object.values(stored?.columns ?? {}).flat();
  const isTable = names.some((name) => /^(winnow_)?keep$/.test(name) && !ownNames.includes(name));
  const content = isTable ? 'table' : 'subset';
  return { stored, export: { content, format: 'parquet', side: 'kept' } };
}

async function fromArrow(source: ByteSource, job: Job): Promise<Carried | undefined> {
  const { contentsOf } = await import('../formats/records/arrow/messages.ts');
  const { schema } = await withRandomAccess(source, job, async (access) =>
    contentsOf(access, source.file),
  ).catch((error: unknown) => {
    throw unreadable(source.file, 'the Arrow metadata', error);
  });
  const text = schema.metadata.get(RECIPE_KEY);
  return text ? { stored: parseOwnJson(`${source.file}, ${RECIPE_KEY}`, text) } : undefined;
}

function fromNpz(source: ByteSource): Promise<Carried | undefined> {
  return withZip(source, async ({ entries }) => {
    const names = [RECIPE_ENTRY, RECIPE_FILE];
    const entry = entries.find(({ name, size }) => names.includes(name) && size <= MOST_BYTES);
    const place = `${source.file}/${entry?.name}`;
    return entry && { stored: parseOwnJson(place, String(await entry.read())) };
  });
}

function checked(file: string, stored: unknown): Recipe {
  const { epochs, winnow } = Object(stored) as Record<string, unknown>;
  if (epochs !== undefined)
    throw new InputError(`${file} holds the recipe of a schedule, not of a selection.`);
  const { data, error } = recipeSchema.safeParse(stored);
  if (data) return data;
  const [{ path, message }] = error.issues;
  const cause = message.replace(/^Invalid \w+: /, '').replace(/^\w/, (it) => it.toLowerCase());
  const isForeign = typeof winnow === 'string' && winnow !== version;
  throw new InputError(
    `${file}, ${['recipe', ...path].join('.')}: ${cause}.` +
      (isForeign ? ` It was written by Winnow ${winnow}, and this is ${version}.` : ''),
  );
}

/** The recipe that an export carries, or that a file is. Anything amiss is an `InputError`. */
export async function readRecipe(path: string, job: Job): Promise<Recipe> {
  const inFolder = [splitFile('train'), RECIPE_FILE].map((name) => join(path, name));
  const source = await openSource(inFolder.find(existsSync) ?? path);
  const head = source.head.toString('latin1', 0, 6);
  const fromFile = /^(ARROW1|\xff{4})/.test(head)
    ? fromArrow
    : /^PAR1/.test(head)
      ? fromParquet
      : fromJson;
  const carried = await (isZip(source) ? fromNpz : fromFile)(source, job);
  if (!carried) throw carriesNone(source.file);
  const recipe = checked(source.file, carried.stored);
  const choice = recipe.export ?? carried.export;
  if (choice && !formatsOf[choice.content].includes(choice.format)) {
    throw new InputError(
      `${source.file}, recipe.export: Winnow cannot write the ${choice.content} as ${choice.format}.`,
    );
  }
  return { ...recipe, export: choice, kept: carried.kept ?? recipe.kept };
}
