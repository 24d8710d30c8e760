import { InputError } from '../../protocol/errors.ts';
import { counted, formatCount } from '../../protocol/words.ts';
import { product, UnusableArray, type ArrayLayout, type ItemType } from './arrays/layout.ts';
import type { ByteReader } from './source.ts';

export const NPY_MAGIC = Buffer.from('\x93NUMPY', 'latin1');

/** Far above any real header, and small enough to allocate on a damaged file's word. */
const LONGEST_HEADER = 1 << 20;

export interface NpyHeader extends ArrayLayout {
  /** Where the values start in the file. */
  dataOffset: number;
}

/** The Python that loads the array, with any further arguments to `np.load`. */
export type PythonLoad = (more?: string) => string;

/** Leaves `reader` at the first value. A type that no column can hold is an `UnusableArray`. */
export async function readNpyHeader(
  reader: ByteReader,
  file: string,
  load: PythonLoad,
): Promise<NpyHeader> {
  let offset = 0;
  const take = async (count: number): Promise<Buffer> => {
    const bytes = Buffer.alloc(count);
    const found = await reader.fill(bytes);
    if (offset === 0 && !bytes.subarray(0, found).equals(NPY_MAGIC.subarray(0, found))) {
      throw new InputError(`${file}: the file does not start as a NumPy .npy file does.`);
    }
    if (found < count) {
      throw new InputError(
        `${file}: the file is cut short inside its header: expected at least ` +
          `${formatCount(offset + count)} bytes, found ${formatCount(offset + found)}.`,
      );
    }
    offset += count;
    return bytes;
  };

  await take(NPY_MAGIC.length);
  const [major, minor] = await take(2);
  if (major < 1 || major > 3) {
    throw new InputError(`${file}: .npy version ${major}.${minor} is unknown; 1 to 3 can be read.`);
  }
  const lengthBytes = major === 1 ? 2 : 4;
  const length = (await take(lengthBytes)).readUIntLE(0, lengthBytes);
  if (length > LONGEST_HEADER) throw damaged(file, `it claims ${formatCount(length)} bytes`);
  const text = (await take(length)).toString(major === 3 ? 'utf8' : 'latin1');

  const type = parseType(text, file, load);
  const order = /['"]fortran_order['"]\s*:\s*(True|False)/.exec(text);
  if (!order) throw damaged(file, 'it gives no order');
  const shape = parseShape(text, file);
  const width = product(shape.slice(1));
  if ((type.kind === 'U' || type.kind === 'S') && width > 1) {
    throw unusable(file, `${counted(width, 'string')} a row`, asCsv(load));
  }
  return { ...type, fortranOrder: order[1] === 'True', shape, dataOffset: offset };
}

function parseShape(text: string, file: string): number[] {
  const tuple = /['"]shape['"]\s*:\s*\(([^()]*)\)/.exec(text);
  if (!tuple) throw damaged(file, 'it gives no shape');
  const axes = tuple[1].split(',').map((axis) => axis.trim());
  if (axes.at(-1) === '') axes.pop();
  // Python 2 wrote long integers as 3L.
  if (axes.length > 64 || !axes.every((axis) => /^\d{1,15}L?$/.test(axis))) {
    throw damaged(file, 'its shape is not a list of sizes');
  }
  return axes.map((axis) => parseInt(axis, 10));
}

function parseType(text: string, file: string, load: PythonLoad): ItemType {
  const refuse = (what: string, python: string): InputError => unusable(file, what, python);
  const resave = (array: string): string => `np.save("converted.npy", ${array})`;

  if (/['"]descr['"]\s*:\s*\[/.test(text)) {
    throw refuse('records with named fields', asCsv(load));
  }
  const descr = /['"]descr['"]\s*:\s*['"]([<>|=]?)([A-Za-z])(\d{0,8})(\[\w+\])?['"]/.exec(text);
  if (!descr) throw damaged(file, 'it gives no data type');
  const [, order, kind, digits] = descr;
  const size = Number(digits);
  const bigEndian = order === '>';

  if (/^(f[248]|[iu][1248]|b1)$/.test(kind + digits)) return { kind, itemBytes: size, bigEndian };
  // NumPy has no bfloat16, and saves that of ml_dtypes and JAX as two bytes of no type.
  if (kind === 'V' && size === 2) return { kind: 'brain', itemBytes: size, bigEndian };
  if (kind === 'S' && size > 0) return { kind, itemBytes: size, bigEndian };
  if (kind === 'U' && size > 0) return { kind, itemBytes: 4 * size, bigEndian };
  if (kind === 'O') {
    const python = resave(`np.array(${load(', allow_pickle=True')}.tolist())`);
    throw refuse('pickled Python objects, which can run code when they are loaded', python);
  }
  if (kind === 'c') throw refuse('complex numbers', resave(`np.abs(${load()})`));
  if (kind === 'M' || kind === 'm') {
    throw refuse('dates or durations', resave(`${load()}.astype("int64")`));
  }
  // The layout of a long double depends on the machine that wrote it, and the file does not say.
  const what = kind === 'f' && size > 8 ? 'long doubles' : `values of type ${kind}${digits}`;
  throw refuse(what, resave(`${load()}.astype("float32")`));
}

function asCsv(load: PythonLoad): string {
  return `pd.DataFrame(${load()}).to_csv("converted.csv", index=False)`;
}

function unusable(file: string, what: string, python: string): UnusableArray {
  return new UnusableArray(`${file}: the array holds ${what}. Convert it in Python: ${python}`);
}

function damaged(file: string, cause: string): InputError {
  return new InputError(`${file}: the .npy header is damaged: ${cause}.`);
}
