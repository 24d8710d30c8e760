import type { Dataset, Metadata } from 'h5wasm';
import { quoted } from '../../../protocol/words.ts';
import { spans } from '../../compute/matrix.ts';
import { product, type ItemType } from '../arrays/layout.ts';
import type { Content } from '../arrays/members.ts';
import { rowMajor } from '../arrays/strided.ts';
import { library } from './file.ts';

/** The library's memory is small, so values come in slabs of about this size. */
const SLAB_BYTES = 1 << 24;
/** HDF5's own filters, such as gzip and shuffle, have ids below this. The others are plug-ins. */
const FIRST_PLUG_IN = 256;

const classes = { integer: 0, float: 1, string: 3, compound: 6, enum: 8 };

/** The library gives numbers in this machine's byte order, whatever the file's. */
function itemTypeOf({ type, size, signed }: Metadata): ItemType | undefined {
  const item = { itemBytes: size, bigEndian: false };
  if (type === classes.string) return { kind: 'S', ...item };
  if (type === classes.float) return [2, 4, 8].includes(size) ? { kind: 'f', ...item } : undefined;
  const isInteger =
    (type === classes.integer || type === classes.enum) && [1, 2, 4, 8].includes(size);
  return isInteger ? { kind: signed ? 'i' : 'u', ...item } : undefined;
}

/** Whole chunks, where they fit, so that none is unpacked twice. */
function slabRows({ chunks, size }: Metadata, shape: number[]): number {
  const fitting = Math.ceil(SLAB_BYTES / (size * product(shape.slice(1))));
  const chunkRows = chunks?.[0] ?? 1;
  return chunkRows > 16 * fitting ? 16 * fitting : Math.ceil(fitting / chunkRows) * chunkRows;
}

/** Raw bytes, since the library's own `slice` refuses half floats and misreads UTF-8 in bytes. */
async function* slabsOf(dataset: Dataset, shape: number[]): AsyncGenerator<Buffer> {
  const { metadata, file_id: file, path } = dataset;
  for (const { start, end } of spans(shape[0], slabRows(metadata, shape))) {
    const count = shape.with(0, end - start);
    const offset = shape.map((_, axis) => (axis === 0 ? start : 0));
    const length = product(count) * metadata.size;
    const pointer = length < 2 ** 31 ? library._malloc(length) : 0;
    if (pointer === 0) throw new Error('in slabsOf(): a row is too large');
    try {
      const steps = shape.map(() => 1n);
      library.get_dataset_data(
        file,
        path,
        count.map(BigInt),
        offset.map(BigInt),
        steps,
        BigInt(pointer),
      );
      yield Buffer.from(library.HEAPU8.slice(pointer, pointer + length).buffer);
    } finally {
      library._free(pointer);
    }
  }
}

function textsOf(dataset: Dataset, rowCount: number): (string | null)[] {
  // h5py declares `bytes` as ASCII, though they are usually UTF-8.
  const isUtf8 = dataset.metadata.cset === 1;
  return spans(rowCount, 1 << 14).flatMap(({ start, end }) =>
    (dataset.slice([[start, end]]) as string[]).map(
      (text) => (isUtf8 ? text : Buffer.from(text, 'latin1').toString()) || null,
    ),
  );
}

export function contentOf(dataset: Dataset): Content {
  const { metadata, filters, path } = dataset;
  const shape = metadata.shape ?? [];
  const load = `h5py.File(path)[${JSON.stringify(path)}][:]`;
  const resave = `Convert it in Python: np.save("converted.npy", ${load})`;
  const toCsv = `Convert it in Python: pd.DataFrame(${load}).to_csv("converted.csv", index=False)`;
  const plugIn = filters.find(({ id }) => id >= FIRST_PLUG_IN);
  if (plugIn)
    return {
      unusable: `it is compressed with ${quoted(plugIn.name)}, which cannot be read. ${resave}`,
    };
  // The library would silently fill these with zeros.
  if (metadata.virtual_sources?.length)
    return { unusable: `its values lie in other datasets. ${resave}` };
  if (metadata.type === classes.compound)
    return { unusable: `it holds records with named fields. ${toCsv}` };

  const type = itemTypeOf(metadata);
  if (!type) return { unusable: 'it holds neither plain numbers nor text.' };
  if (type.kind === 'S' && product(shape.slice(1)) > 1)
    return { unusable: `it holds several strings a row. ${toCsv}` };
  if (metadata.vlen && shape.length > 0) return { texts: textsOf(dataset, shape[0]) };
  return {
    array: { type, shape, strides: rowMajor(shape), chunks: () => slabsOf(dataset, shape) },
  };
}
