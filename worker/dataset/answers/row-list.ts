/** Reads the rows that a list names: one of Winnow's own exports, or the same made by hand. */
import Papa from 'papaparse';
import { InputError } from '../../../protocol/errors.ts';
import type { Job } from '../../compute/job.ts';
import { parseOwnJson } from '../../formats/own-json.ts';
import { readTables } from '../../formats/read.ts';
import { openSource, type ByteSource } from '../../formats/source.ts';
import { surveyText } from '../../formats/text-survey.ts';
import { chunksOf } from '../../formats/text.ts';
import { cellText } from '../cells.ts';
import { idColumnOf, type Dataset } from '../dataset.ts';
import { AnswerFault } from './cells.ts';
import { keyColumns, RowFinder } from './rows.ts';

interface Listed {
  /** What the items are; undefined where the file does not say. */
  kind: 'index' | 'id' | 'file' | undefined;
  /** Each with its place in the file. */
  items: [text: string, place: string][];
}

type Line = Record<string, unknown>;

/** Of findings, a duplicate without a suggestion is the copy to keep, or one that is still to be chosen. */
function fromRecords(
  dataset: Dataset,
  records: Line[],
  placeOf: (at: number) => string,
): Listed | undefined {
  const names = Object.keys(records[0] ?? { index: 0 });
  const wanted = { index: ['index'], id: [idColumnOf(dataset)?.name, 'id'], file: ['file'] };
  for (const [kind, spellings] of Object.entries(wanted)) {
    const name = names.find((each) => spellings.includes(each) || each.toLowerCase() === kind);
    if (name === undefined) continue;
    const items = records.flatMap((record, at): Listed['items'] =>
      record.issue === 'duplicate' && (record.suggestion ?? '') === ''
        ? []
        : [[String(record[name] ?? ''), placeOf(at)]],
    );
    return { kind: kind as Listed['kind'], items };
  }
  return undefined;
}

function fromJson(dataset: Dataset, file: string, text: string): Listed {
  const [value, placeOf] = [
    parseOwnJson(file, text) ?? {},
    (at: number): string => `item ${at + 1}`,
  ];
  const lists = { index: value.indices, id: value.ids, file: value.files };
  const [kind, list] = Object.entries(lists).find(([, each]) => Array.isArray(each)) ?? [
    undefined,
    value,
  ];
  const listed = !Array.isArray(list)
    ? undefined
    : typeof list[0] === 'object'
      ? fromRecords(dataset, list, placeOf)
      : {
          kind: kind as Listed['kind'],
          items: list.map((item, at): [string, string] => [String(item ?? ''), placeOf(at)]),
        };
  if (!listed) throw new InputError(`${file}: it holds no list of indices, ids or files.`);
  return listed;
}

async function listIn(dataset: Dataset, source: ByteSource, job: Job): Promise<Listed> {
  if (source.extension === 'npy') {
    const [{ columns, rowCount }] = await readTables(source, { job });
    return {
      kind: 'index',
      items: Array.from({ length: rowCount }, (_, at) => [
        cellText(columns[0], at),
        `item ${at + 1}`,
      ]),
    };
  }
  let text = '';
  for await (const chunk of chunksOf(await surveyText(source, { job }))) text += chunk.text;
  if (/^\s*[[{]/.test(text)) return fromJson(dataset, source.file, text);
  const { data } = Papa.parse<Line>(text.trim(), { header: true, skipEmptyLines: true });
  const lines = text
    .split(/\r\n?|\n/)
    .map((line, at): [string, string] => [line.trim(), `line ${at + 1}`]);
  const isBare = data.length === 0 && !/^"?(index|id|file)\b/i.test(lines[0][0]);
  const table = isBare ? undefined : fromRecords(dataset, data, (at) => `line ${at + 2}`);
  if (table) return table;
  const areNumbers = lines.every(([line]) => /^[\d,\s]*$/.test(line));
  const items = areNumbers
    ? lines.flatMap(([line, place]) =>
        line.split(/[,\s]+/).map((item): [string, string] => [item, place]),
      )
    : lines;
  return { kind: undefined, items };
}

const ascends = (rows: number[]): boolean =>
  rows.every((row, at) => at === 0 || row > rows[at - 1]);

export async function readRowList(
  dataset: Dataset,
  path: string,
  job: Job,
): Promise<{ rows: number[]; warnings: string[] }> {
  const [source, finder] = [await openSource(path), new RowFinder(dataset)];
  const { kind, items } = await listIn(dataset, source, job);
  const readAs = (own: string): number[] | InputError => {
    const rows: number[] = [];
    for (const [text, place] of items.filter(([item]) => item !== '')) {
      try {
        rows.push(finder.find({ index: '', id: '', file: '', [own]: text }));
      } catch (error) {
        if (!(error instanceof AnswerFault)) throw error;
        return new InputError(`${source.file}, ${place}: ${error.message}`);
      }
    }
    return rows;
  };
  const names = keyColumns(dataset).map(({ name }) => name);
  if (kind && kind !== 'index' && !names.includes(kind))
    throw new InputError(`${source.file} lists ${kind}s, and ${dataset.sources.name} has none.`);
  const isNumeric = items.every(([text]) => /^\d*$/.test(text));
  const readings = (kind ? [kind] : isNumeric ? ['index', ...names] : [...names, 'index']).map(
    readAs,
  );
  const [first, second] = readings.filter((reading) => Array.isArray(reading));
  if (!first) throw readings[0];
  if (!second || first.join() === second.join()) return { rows: first, warnings: [] };
  // Winnow writes a list in the order of the rows, which tells its ids from its indices.
  if (ascends(first) !== ascends(second))
    return { rows: ascends(first) ? first : second, warnings: [] };
  const doubt = `${source.file}: its numbers were read as indices, but could be ids. For ids, begin it with the line "id".`;
  return { rows: first, warnings: [doubt] };
}
