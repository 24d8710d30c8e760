/** Arrow's `take`, which the JavaScript library lacks. Values are copied as bytes. */
import { Data, DataType, makeData, Vector } from 'apache-arrow';
import type { DenseUnion, Dictionary, Field, SparseUnion } from 'apache-arrow';
import { InputError } from '../../../protocol/errors.ts';
import { formatCount } from '../../../protocol/words.ts';
import { readerOf } from '../../formats/records/arrow/values.ts';
import { Bytes, jsonOf } from '../../formats/records/value.ts';

/** The values of `data` from `start` up to `end`; without `data`, so many nulls. */
export interface Run {
  data: Data | undefined;
  start: number;
  end: number;
}

/** A view's length, first bytes, buffer and offset. A short value stands in the view itself. */
const VIEW = { bytes: 16, inline: 12, buffer: 8, offset: 12 };

export function wholeOf(data: Data): Run[] {
  return [{ data, start: 0, end: data.length }];
}

/** Adds a run, or lengthens the last one if it goes on from there. */
export function extend(runs: Run[], data: Data | undefined, start: number, end: number): void {
  const last = runs.at(-1);
  if (last && last.data === data && last.end === start) last.end = end;
  else if (end > start) runs.push({ data, start, end });
}

function lengthOf(runs: Run[]): number {
  return runs.reduce((sum, { start, end }) => sum + end - start, 0);
}

function eachValue(
  runs: Run[],
  visit: (data: Data | undefined, index: number, at: number) => void,
): void {
  let at = 0;
  for (const { data, start, end } of runs) {
    for (let index = start; index < end; index++) visit(data, index, at++);
  }
}

function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Buffer {
  return Buffer.from(buffer, byteOffset, byteLength);
}

function bitsOf(
  runs: Run[],
  isSet: (data: Data, index: number) => unknown,
): [Uint8Array, unset: number] {
  let unset = lengthOf(runs);
  const bits = new Uint8Array(Math.ceil(unset / 64) * 8);
  eachValue(runs, (data, index, at) => {
    if (!data || !isSet(data, index)) return;
    bits[at >> 3] |= 1 << (at & 7);
    unset--;
  });
  return [bits, unset];
}

/** The runs' values at `width` bytes each, in memory that is aligned for any typed array. */
function valuesOf(runs: Run[], width: number): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(lengthOf(runs) * width);
  let at = 0;
  for (const { data, start, end } of runs) {
    if (data) bytes.set(bytesOf(data.values).subarray(start * width, end * width), at);
    at += (end - start) * width;
  }
  return bytes;
}

/** The new offsets of lists or texts, and the runs of their items within `itemsOf` each array. */
function spansOf(
  type: DataType,
  runs: Run[],
  itemsOf: (data: Data) => Data,
): [Int32Array | BigInt64Array, Run[]] {
  const [offsets, items] = [new Float64Array(lengthOf(runs) + 1), [] as Run[]];
  eachValue(runs, (data, index, at) => {
    offsets[at + 1] = offsets[at];
    if (!data?.getValid(index)) return;
    const [start, end] = [Number(data.valueOffsets[index]), Number(data.valueOffsets[index + 1])];
    extend(items, itemsOf(data), start, end);
    offsets[at + 1] += end - start;
  });
  const isLarge =
    DataType.isLargeUtf8(type) || DataType.isLargeBinary(type) || DataType.isLargeList(type);
  return [isLarge ? BigInt64Array.from(offsets, BigInt) : Int32Array.from(offsets), items];
}

/** Long values move to a buffer of their own, which leaves those of other rows behind. */
function viewsOf(runs: Run[]): [views: Uint8Array, text: Uint8Array] {
  const [views, long] = [bytesOf(valuesOf(runs, VIEW.bytes)), [] as Uint8Array[]];
  let size = 0;
  eachValue(runs, (data, index, at) => {
    const view = views.subarray(at * VIEW.bytes, (at + 1) * VIEW.bytes);
    if (!data?.getValid(index)) return void view.fill(0);
    const [length, start] = [view.readInt32LE(0), view.readInt32LE(VIEW.offset)];
    if (length <= VIEW.inline) return;
    long.push(data.variadicBuffers[view.readInt32LE(VIEW.buffer)].subarray(start, start + length));
    view.writeInt32LE(0, VIEW.buffer);
    view.writeInt32LE(size, VIEW.offset);
    size += length;
  });
  return [views, Buffer.concat(long)];
}

/** One field's dictionary in the export: the first that is met, followed by what others add. */
interface Categories {
  vector: Vector | undefined;
  places: Map<string, number>;
  /** For each source dictionary, where its values stand in `vector`. */
  moves: WeakMap<Vector, number[]>;
}

/** Takes the batches of one file, whose dictionaries may grow but not be replaced. */
export class Taker {
  private readonly dictionaries = new Map<number, Categories>();

  take(type: DataType, runs: Run[]): Data {
    const length = lengthOf(runs);
    if (DataType.isSparseUnion(type) || DataType.isDenseUnion(type))
      return this.takeUnion(type, runs);
    // The writer counts the nulls of a list's items anew, so even the null type needs its bits.
    const isNull = DataType.isNull(type);
    const isFull = !isNull && runs.every(({ data }) => data?.nullCount === 0);
    const [validity, nulls] = isFull
      ? [new Uint8Array(), 0]
      : bitsOf(runs, (data, index) => !isNull && data.getValid(index));
    const made = (
      offsets: unknown,
      values: unknown,
      children: Data[] = [],
      dictionary?: Vector,
      texts?: Uint8Array[],
    ): Data =>
      new Data(
        type,
        0,
        length,
        nulls,
        [offsets, values, validity] as never,
        children,
        dictionary,
        texts,
      );

    if (isNull) return made(undefined, undefined);
    if (DataType.isDictionary(type)) {
      const [indices, dictionary] = this.takeIndices(type, runs);
      return made(undefined, indices, [], dictionary);
    }
    if (DataType.isBool(type)) {
      return made(
        undefined,
        bitsOf(runs, ({ values }, index) => values[index >> 3] & (1 << (index & 7)))[0],
      );
    }
    if (DataType.isStruct(type) || DataType.isFixedSizeList(type)) {
      const size = DataType.isStruct(type) ? 1 : type.listSize;
      return made(undefined, undefined, this.takeChildren(type.children, runs, size));
    }
    if (DataType.isList(type) || DataType.isLargeList(type) || DataType.isMap(type)) {
      const [offsets, items] = spansOf(type, runs, ({ children }) => children[0]);
      return made(offsets, undefined, [this.take(type.children[0].type, items)]);
    }
    if (DataType.isUtf8View(type) || DataType.isBinaryView(type)) {
      const [views, text] = viewsOf(runs);
      return made(undefined, views, [], undefined, [text]);
    }
    if (
      [DataType.isUtf8, DataType.isLargeUtf8, DataType.isBinary, DataType.isLargeBinary].some(
        (is) => is(type),
      )
    ) {
      const [offsets, items] = spansOf(type, runs, (data) => data);
      return made(offsets, valuesOf(items, 1));
    }
    const width = makeData({ type }).stride * type.ArrayType.BYTES_PER_ELEMENT;
    return made(undefined, new type.ArrayType(valuesOf(runs, width).buffer));
  }

  /** For children that hold `size` values for each of their parent's. */
  private takeChildren(fields: Field[], runs: Run[], size: number): Data[] {
    return fields.map(({ type }, at) =>
      this.take(
        type,
        runs.map(({ data, start, end }) => ({
          data: data?.children[at],
          start: start * size,
          end: end * size,
        })),
      ),
    );
  }

  private takeUnion(type: SparseUnion | DenseUnion, runs: Run[]): Data {
    const length = lengthOf(runs);
    const [typeIds, valueOffsets] = [new Int8Array(length), new Int32Array(length)];
    eachValue(
      runs,
      (data, index, at) => (typeIds[at] = data ? data.typeIds[index] : type.typeIds[0]),
    );
    if (DataType.isSparseUnion(type)) {
      return makeData({
        type,
        length,
        typeIds,
        children: this.takeChildren(type.children, runs, 1),
      });
    }
    const members = type.children.map(() => ({ runs: [] as Run[], count: 0 }));
    eachValue(runs, (data, index, at) => {
      const [child, start] = [type.typeIdToChildIndex[typeIds[at]], data?.valueOffsets[index] ?? 0];
      extend(members[child].runs, data?.children[child], start, start + 1);
      valueOffsets[at] = members[child].count++;
    });
    const children = type.children.map((field, at) => this.take(field.type, members[at].runs));
    return makeData({ type, length, typeIds, valueOffsets, children });
  }

  private takeIndices(type: Dictionary, runs: Run[]): [indices: unknown, dictionary: Vector] {
    const known = this.dictionaries.get(type.id) ?? {
      vector: undefined,
      places: new Map(),
      moves: new WeakMap(),
    };
    this.dictionaries.set(type.id, known);
    const [{ bitWidth, isSigned }, indices] = [
      type.indices,
      new type.indices.ArrayType(lengthOf(runs)),
    ];
    const most = 2 ** (bitWidth - Number(isSigned));
    eachValue(runs, (data, index, at) => {
      if (!data) return;
      const moves = this.movesOf(type, known, data.dictionary as Vector);
      const place = data.getValid(index) ? moves[Number(data.values[index])] : 0;
      if (place >= most) {
        throw new InputError(
          `A dictionary column would have over ${formatCount(most)} values, which its ${bitWidth}-bit indices cannot number. Export to .jsonl, or widen them in the source.`,
        );
      }
      indices[at] = (bitWidth > 32 ? BigInt(place) : place) as number;
    });
    known.vector ??= new Vector([this.take(type.dictionary, [])]);
    return [indices, known.vector];
  }

  private movesOf(type: Dictionary, known: Categories, dictionary: Vector): number[] {
    let moves = known.moves.get(dictionary);
    if (moves) return moves;
    const [added, isFirst] = [[] as Run[], known.vector === undefined];
    let count = known.vector?.length ?? 0;
    moves = dictionary.data.flatMap((data) => {
      const read = readerOf(data);
      return Array.from({ length: data.length }, (_, index) => {
        const value = read(index);
        const key =
          value instanceof Bytes
            ? value.buffer.toString('hex')
            : typeof value === 'number'
              ? String(value)
              : jsonOf(value);
        if (isFirst || !known.places.has(key)) {
          known.places.set(key, count++);
          extend(added, data, index, index + 1);
        }
        return known.places.get(key) as number;
      });
    });
    if (isFirst || added.length > 0) {
      known.vector = new Vector([...(known.vector?.data ?? []), this.take(type.dictionary, added)]);
    }
    known.moves.set(dictionary, moves);
    return moves;
  }
}
