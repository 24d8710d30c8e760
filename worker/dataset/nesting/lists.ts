import { rounded } from '../../../protocol/words.ts';
import { buildColumns } from '../../formats/records/columns/build.ts';
import { parseJson } from '../../formats/records/json/parser.ts';
import { Pace } from '../../formats/records/pace.ts';
import { isFields, isList, textOf, type Fields, type Value } from '../../formats/records/value.ts';
import type { Column } from '../../formats/table.ts';
import { turnsOf } from '../corpus/turns.ts';
import { plainName, SOURCE_NAME, VERDICT_NAME } from '../roles/column-names.ts';
import type { SourceColumn } from '../sources/piece.ts';
import type { Sources } from '../sources/sources.ts';
import { responseAmong, SAMPLED_ROWS, verdictAmong, type Nesting } from './nesting.ts';

const LIST_NAME =
  /^(.+_)?(response|completion|solution|generation|candidate|output|answer|sample|rollout)(s|_list)?$/;
const PARALLEL_NAMES = [VERDICT_NAME, SOURCE_NAME, /^(flag|label|score|reward|finish_reason)$/];

/** Lists of numbers have been read as vectors. */
function listAt(column: Column, row: number): Value[] | undefined {
  if (column.kind === 'vector') {
    const values = column.values.subarray(row * column.width, (row + 1) * column.width);
    return values.every(Number.isNaN)
      ? undefined
      : Array.from(values, (value) => rounded(value, 7));
  }
  const cell = column.kind === 'text' ? column.values[row] : null;
  const list = cell?.startsWith('[') ? parseJson(cell) : undefined;
  return isList(list) ? Array.from<Value>(list) : undefined;
}

function singular({ name, path }: Column): string {
  return plainName({ name, path }).replace(/_list$|(?<!s)s$/, '');
}

/** A list of records or of strings, and the lists that run parallel to it. */
export function listIn(
  { columns, rowCount, name: file }: Sources,
  main: SourceColumn,
): Nesting | undefined {
  const first =
    main.kind === 'text' ? main.values.find((cell) => cell && cell !== '[]') : undefined;
  if (!first?.startsWith('[') || turnsOf(first)) return undefined;
  const sample: { row: number; items: Value[] }[] = [];
  for (let row = 0; row < rowCount && sample.length < SAMPLED_ROWS; row++) {
    const items = listAt(main, row);
    if (items?.length) sample.push({ row, items });
  }
  if (!sample.some(({ items }) => items.length > 1)) return undefined;
  const [[item], isNamed] = [sample[0].items, LIST_NAME.test(plainName(main))];
  const keys = isFields(item)
    ? [...item.keys()]
    : isNamed && typeof item === 'string'
      ? ['response']
      : [];
  const response = responseAmong(keys, isNamed);
  if (!response) return undefined;

  // Among lists of one length, only a name tells a flag from, say, the options of a question.
  const varies = sample.some(({ items }) => items.length !== sample[0].items.length);
  const parallel = columns.filter((column) => {
    const isTelling = PARALLEL_NAMES.some((name) => name.test(singular(column)));
    if (column === main || keys.includes(singular(column)) || !(isTelling || varies)) return false;
    const fits = sample.flatMap(({ row, items }) => {
      const list = listAt(column, row);
      return list ? [list.length === items.length] : [];
    });
    return fits.length > 0 && (isTelling ? fits.includes(true) : !fits.includes(false));
  });
  const candidatesAt = (row: number): Fields[] | undefined => {
    const lists = parallel.map((column) => listAt(column, row));
    return listAt(main, row)?.map((each, at, { length }) => {
      const own: Fields = isFields(each) ? each : new Map([[response, each]]);
      lists.forEach((list, which) => {
        if (list?.length === length) own.set(singular(parallel[which]), list[at]);
      });
      return own;
    });
  };
  const spread: Nesting['spread'] = async (job) => {
    const [slots, pace] = [new Array<number[] | undefined>(rowCount), new Pace(job, file)];
    const table = await buildColumns({ file }, async (sink) => {
      let count = 0;
      for (let row = 0; row < rowCount; row++) {
        if (pace.due(row)) await pace.report(row / rowCount);
        slots[row] = candidatesAt(row)?.map((each) => (sink.addRecord(count, each), count++));
      }
      return count;
    });
    return { columns: table.columns, slotsOf: (row) => slots[row] };
  };
  const seen = sample.flatMap(({ row }) => candidatesAt(row) ?? []);
  const verdict = verdictAmong([...keys, ...parallel.map(singular)], (key) =>
    seen.map((each) => textOf(each.get(key) ?? '')),
  );
  return { place: main.name, holders: [main, ...parallel], response, verdict, spread };
}
