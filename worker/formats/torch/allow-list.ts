import { quoted } from '../../../protocol/words.ts';
import type { ItemType } from '../arrays/layout.ts';
import {
  columnMajor,
  extentOf,
  heldChunks,
  rowMajor,
  type StridedArray,
} from '../arrays/strided.ts';
import { decodeNumbers, decodeTexts } from '../npy-values.ts';
import { PickleFault, type AllowList } from './pickle.ts';

/** The pickle names something that is not on the list. The message is that name. */
export class NotAllowed extends Error {}

/** A torch tensor or a numpy array. Without `array`, `unreadable` says what it holds instead. */
export class Tensor {
  array: StridedArray | undefined;
  unreadable = 'values of an unknown type';
  /** The items of a numpy array of objects, which are usually strings. */
  objects: unknown[] | undefined;
}

class Dtype {
  readonly name: string;
  type: ItemType | undefined;

  constructor(name: string, code: string | undefined) {
    const [, kind, size] = /^([fiubSU]|brain)(\d{1,8})$/.exec(code ?? '') ?? [];
    const itemBytes = Number(size) * (kind === 'U' ? 4 : 1);
    const isSized = /[SU]/.test(kind)
      ? itemBytes > 0
      : /^(f[248]|[iu][1248]|b1|brain2)$/.test(code ?? '');
    this.name = name;
    this.type = kind && isSized ? { kind, itemBytes, bigEndian: false } : undefined;
  }
}

class Storage {
  readonly key: string;
  readonly dtype: Dtype;
  readonly byteCount: number;

  constructor(key: string, dtype: Dtype, count: number) {
    this.key = key;
    this.dtype = dtype;
    this.byteCount = count * (dtype.type?.itemBytes ?? NaN);
  }
}

/** Where a file keeps the values of its tensors. */
export interface Storages {
  bigEndian: boolean;
  /** Told of each storage that the pickle mentions. `itemBytes` is unknown for unreadable types. */
  mention?(key: string, itemBytes: number | undefined): void;
  /** Bytes `start` to `end` of a storage. Throws a `PickleFault` if it has fewer. */
  chunks(key: string, start: number, end: number): AsyncGenerator<Buffer>;
}

/** numpy's codes for torch's storage classes and dtypes. */
const TYPE_CODES = new Map(
  Object.entries({
    DoubleStorage: 'f8',
    FloatStorage: 'f4',
    HalfStorage: 'f2',
    BFloat16Storage: 'brain2',
    LongStorage: 'i8',
    IntStorage: 'i4',
    ShortStorage: 'i2',
    CharStorage: 'i1',
    ByteStorage: 'u1',
    UntypedStorage: 'u1',
    BoolStorage: 'b1',
    uint16: 'u2',
    uint32: 'u4',
    uint64: 'u8',
  }),
);
const TORCH_TYPE = /^torch\.(?:cuda\.|storage\.)?(\w+Storage|(?:u?int|float|complex|bits)\d\w*)$/;

type Maker = (...args: unknown[]) => unknown;

function malformed(what: string): never {
  throw new PickleFault(`${what} is malformed`);
}

function sizesIn(value: unknown): number[] {
  const isSizes =
    Array.isArray(value) &&
    value.length <= 64 &&
    value.every((size) => Number.isSafeInteger(size) && size >= 0);
  return isSizes ? value : malformed("a tensor's shape");
}

function tensorOf(
  storages: Storages,
  [storage, offset, sizes, steps]: unknown[],
  given?: unknown,
): Tensor {
  if (!(storage instanceof Storage)) return malformed("a tensor's storage");
  const [shape, strides, [first]] = [sizesIn(sizes), sizesIn(steps), sizesIn([offset])];
  if (shape.length !== strides.length) return malformed("a tensor's shape");
  const { name, type } = given instanceof Dtype ? given : storage.dtype;
  const tensor = new Tensor();
  tensor.unreadable = `values of type ${quoted(name)}`;
  if (!type) return tensor;
  const [start, end] = [first, first + extentOf({ shape, strides })].map(
    (item) => item * type.itemBytes,
  );
  if (end > start && !(end <= storage.byteCount)) return malformed("a tensor's shape");
  const chunks = (): AsyncGenerator<Buffer> => storages.chunks(storage.key, start, end);
  tensor.array = { type: { ...type, bigEndian: storages.bigEndian }, shape, strides, chunks };
  return tensor;
}

function fillNumpyArray(
  tensor: Tensor,
  sizes: unknown,
  dtype: unknown,
  fortran: unknown,
  data: unknown,
): Tensor {
  if (!(dtype instanceof Dtype)) return malformed('a numpy array');
  const [{ type, name }, shape] = [dtype, sizesIn(sizes)];
  tensor.unreadable = `values of type ${quoted(name)}`;
  if (Array.isArray(data) && shape.length === 1) tensor.objects = data;
  if (!type || !Buffer.isBuffer(data) || (/[SU]/.test(type.kind) && shape.length > 1))
    return tensor;
  const strides = fortran ? columnMajor(shape) : rowMajor(shape);
  if (extentOf({ shape, strides }) * type.itemBytes !== data.length)
    return malformed('a numpy array');
  tensor.array = { type, shape, strides, chunks: heldChunks(data) };
  return tensor;
}

function numpyScalar(dtype: unknown, data: unknown): unknown {
  const type = dtype instanceof Dtype ? dtype.type : undefined;
  if (!type || !Buffer.isBuffer(data) || data.length !== type.itemBytes) return null;
  const aligned = Buffer.from(Uint8Array.from(data).buffer);
  return (/[SU]/.test(type.kind) ? decodeTexts : decodeNumbers)(aligned, type)[0];
}

/** Stands for a `TensorDataset` until its state gives it its tensors. */
class TensorList extends Array<unknown> {}

function makersFor(storages: Storages): Map<string, Maker> {
  const dictionary: Maker = (items) =>
    new Map(
      Array.isArray(items) && items.every(Array.isArray) ? (items as [unknown, unknown][]) : [],
    );
  return new Map<string, Maker>([
    ['collections.OrderedDict', dictionary],
    ['torch._utils._rebuild_tensor', (...args) => tensorOf(storages, args)],
    ['torch._utils._rebuild_tensor_v2', (...args) => tensorOf(storages, args)],
    ['torch._utils._rebuild_tensor_v3', (...args) => tensorOf(storages, args, args[6])],
    ['torch._utils._rebuild_parameter', (tensor) => tensor],
    ['torch.Size', (sizes) => sizes],
    ['torch.device', () => null],
    ['torch.utils.data.dataset.TensorDataset', () => new TensorList()],
    ['numpy.ndarray', () => new Tensor()],
    ['numpy.core.multiarray._reconstruct', () => new Tensor()],
    ['numpy.core.multiarray.scalar', numpyScalar],
    [
      'numpy.core.numeric._frombuffer',
      (data, dtype, sizes, order) =>
        fillNumpyArray(new Tensor(), sizes, dtype, order === 'F', data),
    ],
    [
      'numpy.dtype',
      (code) => (typeof code === 'string' ? new Dtype(code, code) : malformed('a dtype')),
    ],
    // Protocol 2, which torch uses, has no bytes, and spells them as text.
    [
      '_codecs.encode',
      (text) => (typeof text === 'string' ? Buffer.from(text, 'latin1') : malformed('a string')),
    ],
    ['__builtin__.bytes', () => Buffer.alloc(0)],
  ]);
}

function setState(target: unknown, state: unknown): void {
  if (target instanceof TensorList && state instanceof Map) {
    const tensors: unknown = state.get('tensors');
    for (const tensor of Array.isArray(tensors) ? tensors.slice() : []) target.push(tensor);
  } else if (target instanceof Tensor && Array.isArray(state)) {
    fillNumpyArray(target, state[1], state[2], state[3], state[4]);
  } else if (target instanceof Dtype && Array.isArray(state) && target.type) {
    target.type.bigEndian = state[1] === '>';
  }
}

/** Tensors, numpy arrays and plain containers: what `torch.load` allows with `weights_only`. */
export function allowListFor(storages: Storages): AllowList {
  const makers = makersFor(storages);
  return {
    global(name) {
      const [, type] = TORCH_TYPE.exec(name) ?? [];
      const known = type
        ? new Dtype(name, TYPE_CODES.get(type))
        : makers.get(name.replace(/^numpy\._core/, 'numpy.core'));
      if (!known) throw new NotAllowed(name);
      return known;
    },
    // Every function on the stack came from `makers`, and none takes more arguments than this.
    call: (callee, args) =>
      typeof callee === 'function' ? callee(...args.slice(0, 8)) : malformed('a call'),
    setState,
    persistent(id) {
      const [tag, dtype, key, , count, view] = Array.isArray(id) ? id : [];
      if (tag === 'module') throw new NotAllowed('torch.nn.Module');
      if (tag !== 'storage' || !(dtype instanceof Dtype) || typeof key !== 'string' || view)
        return malformed('a storage');
      storages.mention?.(key, dtype.type?.itemBytes);
      return new Storage(key, dtype, sizesIn([count])[0]);
    },
  };
}
