import {
  Data,
  DataType,
  Dictionary,
  Int32,
  makeBuilder,
  makeData,
  Schema,
  Vector,
} from 'apache-arrow';
import type { Field } from 'apache-arrow';
import { STAGE, type Reporting } from '../files/chunks.ts';
import { PartBuilder } from '../parquet/parquet.ts';
import type { CopiedField, Layout } from '../stored/layout.ts';
import type { Scalar } from '../stored/relabelling.ts';
import { batchesOfPart } from './convert.ts';
import type { Batch } from './ipc.ts';
import { withChildren } from './parquet-units.ts';
import { fieldsIn, isListType, sourceBatches, type SourceBatch } from './source.ts';
import { extend, Taker, wholeOf, type Run } from './take.ts';

/** Source batches are cut together until they hold this much, so that few rows make few batches. */
const HELD_BYTES = 32 << 20;

type Label = Scalar | Scalar[];

function arrayOf(type: DataType, labels: Label[]): Data {
  if (DataType.isDictionary(type)) {
    // Wider indices than the column's own, which number only its distinct values.
    return makeData({
      type: new Dictionary(type.dictionary, new Int32(), type.id),
      length: labels.length,
      data: Int32Array.from(labels.keys()),
      dictionary: new Vector([arrayOf(type.dictionary, labels)]),
    });
  }
  if (isListType(type)) {
    const items = arrayOf(type.children[0].type, labels.flat());
    const offsets = new Int32Array(labels.length + 1);
    labels.forEach((label, at) => (offsets[at + 1] = offsets[at] + [label].flat().length));
    return new Data(type, 0, labels.length, 0, [offsets] as never, [items]);
  }
  if (DataType.isDecimal(type)) {
    const wordsOf = (label: Label): number[] =>
      Array.from({ length: type.bitWidth / 32 }, (_, at) =>
        Number(BigInt.asUintN(32, (label as bigint) >> BigInt(32 * at))),
      );
    return makeData({
      type,
      length: labels.length,
      data: Uint32Array.from(labels.flatMap(wordsOf)),
    });
  }
  const builder = makeBuilder({ type });
  const isNarrow = DataType.isInt(type) && type.bitWidth < 64;
  for (const label of labels) builder.append(isNarrow ? Number(label) : label);
  return builder.finish().flush();
}

/** `data` with the member at `path` changed in some places. Its dictionaries are still to be merged. */
function relabelled(
  data: Data,
  [key, ...rest]: string[],
  changes: [at: number, label: Label][],
): Data {
  const { type, length } = data;
  if (key !== undefined) {
    const children = data.children.map((child, at) =>
      type.children[at].name === key ? relabelled(child, rest, changes) : child,
    );
    return new Data(type, 0, length, data.nullCount, data, children);
  }
  const [labels, runs] = [
    arrayOf(
      type,
      changes.map(([, label]) => label),
    ),
    [] as Run[],
  ];
  let start = 0;
  for (const [place, [at]] of changes.entries()) {
    extend(runs, data, start, at);
    extend(runs, labels, place, place + 1);
    start = at + 1;
  }
  extend(runs, data, start, length);
  return new Taker().take(type, runs);
}

/** The batch's column for a field, with its corrected labels; undefined if its file lacks the field. */
function columnOf(
  { columns, firstRow, chosen }: SourceBatch,
  position: number,
  { relabellings = [] }: CopiedField,
): Data | undefined {
  if (position < 0) return undefined;
  return relabellings.reduce((data, { path, values }) => {
    const changes = Array.from(chosen).flatMap((row): [number, Label][] => {
      const label = values.get(row);
      return label === undefined ? [] : [[row - firstRow, label]];
    });
    return changes.length > 0 ? relabelled(data, path.slice(1), changes) : data;
  }, columns[position]);
}

/** Dictionaries are numbered within their own file, so those of other files could collide. */
function renumbered(field: Field, next: () => number): Field {
  const { type } = field;
  if (DataType.isDictionary(type)) {
    return field.clone({
      type: new Dictionary(type.dictionary, type.indices, next(), type.isOrdered),
    });
  }
  if (!type.children?.length) return field;
  const children = type.children.map((child: Field) => renumbered(child, next));
  return field.clone({ type: withChildren(type, children) });
}

async function schemaOf(
  { files, fields, metadata }: Layout,
  built: Schema,
  { job }: Reporting,
): Promise<Schema> {
  const given = new Map<number, Field[]>();
  const typed: Field[] = [];
  let dictionaries = 0;
  for (const field of fields) {
    if (typeof field === 'number') {
      typed.push(built.fields[field]);
      continue;
    }
    const at = field.positions.findIndex((position) => position >= 0);
    const own = given.get(at) ?? (await fieldsIn(files[at], job)).fields;
    given.set(at, own);
    typed.push(renumbered(own[field.positions[at]], () => dictionaries++));
  }
  return new Schema(typed, metadata);
}

/** The ascending `rows` of Arrow files. */
export async function* cutArrow(
  layout: Layout,
  rows: Int32Array,
  report: Reporting,
): AsyncGenerator<Batch> {
  const [{ files, fields }, { job, warnings }] = [layout, report];
  const [builder, taker] = [new PartBuilder(layout.built, layout.pictures), new Taker()];
  const build = async (): Promise<Batch[]> =>
    layout.built.length > 0
      ? batchesOfPart(await builder.part())
      : [{ schema: new Schema([]), columns: [], length: 0 }];
  const schema = await schemaOf(layout, (await build())[0].schema, report);
  yield { schema, columns: [], length: 0 };

  let runs = fields.map((): Run[] => []);
  let [length, held, done] = [0, 0, 0];
  async function flush(): Promise<Batch> {
    const built = (await build()).filter((batch) => batch.length > 0);
    const columns = fields.map((field, at) =>
      taker.take(
        schema.fields[at].type,
        typeof field === 'number'
          ? built.flatMap((batch) => wholeOf(batch.columns[field]))
          : runs[at],
      ),
    );
    const batch = { schema, columns, length };
    [runs, length, held] = [fields.map(() => []), 0, 0];
    return batch;
  }

  for (const [index, file] of files.entries()) {
    for await (const batch of sourceBatches(file, rows, job)) {
      const { firstRow, chosen, columns } = batch;
      const size = columns.reduce((sum, { byteLength }) => sum + byteLength, 0);
      if (length > 0 && held + size > HELD_BYTES) yield await flush();
      for (const [at, field] of fields.entries()) {
        if (typeof field === 'number') continue;
        const data = columnOf(batch, field.positions[index], field);
        for (const row of chosen) extend(runs[at], data, row - firstRow, row - firstRow + 1);
      }
      if (layout.built.length > 0) await builder.add(chosen);
      [length, held] = [length + chosen.length, held + size];
      job.progress(STAGE, (done += chosen.length) / rows.length);
    }
  }
  if (length > 0) yield await flush();
  warnings.push(...builder.unreadable.warnings());
}
