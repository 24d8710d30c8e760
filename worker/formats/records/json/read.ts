import type { Job } from '../../../compute/job.ts';
import type { ByteSource } from '../../source.ts';
import type { ReadOptions, Table, Verbatim } from '../../table.ts';
import { surveyText } from '../../text-survey.ts';
import type { TextFile } from '../../text.ts';
import { changed } from '../columns/build.ts';
import { isFields, isList } from '../value.ts';
import { itemsAt, onOneLine, type Check, type Item, type Place } from './items.ts';
import { readHeld, readKeyed } from './keyed.ts';
import { layoutOf } from './layout.ts';
import { outlineOf, type Outline } from './outline.ts';
import { LINE_EXTENSIONS } from './recognise.ts';
import { readRows, type Content } from './rows.ts';

const BATCH_CHARACTERS = 1 << 20;

type Part = Content & Pick<Table, 'part' | 'verbatim'>;

/** What seemed to be the file's one list is only its first row. */
class MoreFollows extends Error {}

/** Reads JSON and JSON Lines, which the content tells apart. */
export async function readJson(source: ByteSource, options: ReadOptions): Promise<Table[]> {
  const { file } = source;
  const text = await surveyText(source, options);
  const outline = await outlineOf(text, options.job);
  const { parts, notes } =
    outline.kind === 'object'
      ? await readObject(text, outline, options)
      : { parts: [await readTop(text, outline, options)], notes: [] };
  const warnings = [...text.warnings, ...notes.map((note) => `${file}: ${note}`)];
  return parts.map((part) => ({ file, ...part, warnings }));
}

async function readTop(text: TextFile, outline: Outline, options: ReadOptions): Promise<Part> {
  if (outline.kind === 'list') {
    const alone = async function* (check?: Check): AsyncGenerator<Item> {
      if (yield* itemsAt(text, options.job, outline.offset, check)) throw new MoreFollows();
    };
    try {
      return await readStreamed(text, outline.offset, options, alone);
    } catch (error) {
      if (!(error instanceof MoreFollows)) throw error;
    }
  }
  return readStreamed(text, 'top', options);
}

async function readObject(
  text: TextFile,
  outline: Extract<Outline, { kind: 'object' }>,
  options: ReadOptions,
): Promise<{ parts: Part[]; notes: string[] }> {
  const { file, stem, extension } = text.source;
  const layout = layoutOf(outline.fields, {
    recordLists: outline.lists,
    expectedRows: options.expectedRows,
    lines: LINE_EXTENSIONS.includes(extension) && text.lineCount === 1,
  });
  const { notes } = layout;
  if (layout.kind === 'record') return { parts: [await readStreamed(text, 'top', options)], notes };
  if (layout.kind === 'lists') {
    const parts: Part[] = [];
    for (const [name, list] of layout.lists) {
      const place = outline.lists.get(list);
      const content = place
        ? await readStreamed(text, place.offset, options)
        : await readHeld(list, file, name, options.header);
      parts.push(layout.lists.length > 1 ? { ...content, part: name } : content);
    }
    return { parts, notes };
  }
  const cut = [...outline.lists].some(([list, { length }]) => isList(list) && list.length < length);
  if (!cut) return { parts: [await readKeyed(layout, file, stem)], notes };
  const whole = await outlineOf(text, options.job, true);
  if (whole.kind !== 'object') throw changed(file);
  return readObject(text, whole, options);
}

async function readStreamed(
  text: TextFile,
  place: Place,
  { job, header }: ReadOptions,
  rows = (check?: Check): AsyncIterable<Item> => itemsAt(text, job, place, check),
): Promise<Part> {
  const { file, stem } = text.source;
  const { records, ...content } = await readRows(rows, { file, name: stem, header });
  return records ? { ...content, verbatim: verbatimOf(text, place, content.rowCount) } : content;
}

function verbatimOf(text: TextFile, place: Place, rowCount: number): Verbatim {
  async function* rows(job: Job): AsyncGenerator<string[]> {
    let batch: string[] = [];
    let characters = 0;
    let count = 0;
    for await (const item of itemsAt(text, job, place)) {
      if (++count > rowCount || !(item.value === null || isFields(item.value))) {
        throw changed(text.source.file);
      }
      const line = onOneLine(item);
      batch.push(line);
      characters += line.length;
      if (characters < BATCH_CHARACTERS) continue;
      yield batch;
      [batch, characters] = [[], 0];
    }
    if (count < rowCount) throw changed(text.source.file);
    if (batch.length > 0) yield batch;
  }
  return { format: 'jsonl', rows };
}
