import { promisify } from 'node:util';
import { inflate } from 'node:zlib';
import { InputError } from '../../../protocol/errors.ts';
import { formatCount } from '../../../protocol/words.ts';
import type { Job } from '../../compute/job.ts';
import { requireMemory } from '../../compute/memory.ts';
import { product, type ItemType } from '../arrays/layout.ts';
import { columnMajor, heldChunks } from '../arrays/strided.ts';
import { decodeNumbers } from '../npy-values.ts';
import type { RandomAccess } from '../records/random-access.ts';
import { HEADER_BYTES } from './signature.ts';
import { charRows, COMPLEX, MIXED, OBJECT, sparseContent, type Variable } from './variable.ts';

// The numbers are those of MathWorks' "MAT-File Format".
const types = { matrix: 14, compressed: 15, utf8: 16 };
const classes = { cell: 1, struct: 2, char: 4, sparse: 5, lastNumeric: 15, object: 17 };
const COMPLEX_FLAG = 0x800;
const LOGICAL_FLAG = 0x200;
const ITEM_TYPES: Record<number, string | undefined> = {
  1: 'i1',
  2: 'u1',
  3: 'i2',
  4: 'u2',
  5: 'i4',
  6: 'u4',
  7: 'f4',
  9: 'f8',
  12: 'i8',
  13: 'u8',
  16: 'u1',
  17: 'u2',
  18: 'u4',
};
const TAG_BYTES = 8;
const DEEPEST_STRUCT = 16;
/** The format allows 2 GiB a variable. */
const LARGEST_VARIABLE = 2 ** 31 + 1024;

class Damage extends Error {}

interface Element {
  type: number;
  data: Buffer;
  bigEndian: boolean;
}

function wordAt(bytes: Buffer, at: number, bigEndian: boolean): number {
  if (at + 4 > bytes.length) throw new Damage('it ends early');
  return bigEndian ? bytes.readUInt32BE(at) : bytes.readUInt32LE(at);
}

function elementsIn({ data, bigEndian }: Omit<Element, 'type'>): Element[] {
  const elements: Element[] = [];
  for (let at = 0; at < data.length;) {
    const first = wordAt(data, at, bigEndian);
    // Up to four bytes are packed into the tag itself.
    const isSmall = first > 0xffff;
    const length = isSmall ? first >>> 16 : wordAt(data, at + 4, bigEndian);
    const start = at + (isSmall ? 4 : TAG_BYTES);
    if (start + length > data.length) throw new Damage('it ends early');
    elements.push({ type: first & 0xffff, data: data.subarray(start, start + length), bigEndian });
    at = Math.ceil((start + length) / 8) * 8;
  }
  return elements;
}

function itemTypeOf(element: Element | undefined): ItemType {
  const code = element && ITEM_TYPES[element.type];
  if (!code || element.data.length % Number(code[1]) !== 0)
    throw new Damage('it lacks its numbers');
  return { kind: code[0], itemBytes: Number(code[1]), bigEndian: element.bigEndian };
}

function numbersIn(element: Element): ArrayLike<number> {
  const type = itemTypeOf(element);
  return decodeNumbers(Buffer.from(new Uint8Array(element.data).buffer), type);
}

interface Matrix {
  name: string;
  flags: number;
  kind: number;
  shape: number[];
  parts: Element[];
}

function matrixIn(element: Element): Matrix {
  if (element.type !== types.matrix) throw new Damage('it is not a matrix');
  if (element.data.length === 0)
    return { name: '', flags: 0, kind: classes.char, shape: [0, 0], parts: [] };
  const [head, sizes, name, ...parts] = elementsIn(element);
  if (!name) throw new Damage('it lacks its name');
  const flags = wordAt(head.data, 0, head.bigEndian);
  const kind = flags & 0xff;
  // An object has no shape, so its name comes first.
  if (kind === classes.object)
    return { name: sizes.data.toString(), flags, kind, shape: [], parts };
  const shape = Array.from(numbersIn(sizes));
  if (
    shape.length < 2 ||
    shape.length > 64 ||
    !shape.every((size) => Number.isInteger(size) && size >= 0)
  )
    throw new Damage('its shape is not a list of sizes');
  return { name: name.data.toString(), flags, kind, shape, parts };
}

function textsOf({ shape, parts: [part] }: Matrix): (string | null)[] {
  if (!part || shape.includes(0)) return [];
  const codes =
    part.type === types.utf8
      ? Array.from(part.data.toString(), (character) => character.codePointAt(0) as number)
      : numbersIn(part);
  if (shape[0] > Math.max(1, codes.length)) throw new Damage('it lacks its text');
  return charRows(codes, shape[0]);
}

function variablesOf(matrix: Matrix, path: string[]): Variable[] {
  const { kind, flags, shape, parts } = matrix;
  if (kind === classes.char) return [{ path, texts: textsOf(matrix) }];
  if (kind === classes.cell) {
    const cells = parts.map(matrixIn);
    const isText = (cell: Matrix): boolean =>
      cell.shape.includes(0) || (cell.kind === classes.char && cell.shape[0] === 1);
    if (!shape.includes(cells.length) || !cells.every(isText)) return [{ path, ...MIXED }];
    return [{ path, texts: cells.map((cell) => textsOf(cell)[0] ?? null) }];
  }
  if (kind === classes.struct) {
    if (product(shape) !== 1 || path.length > DEEPEST_STRUCT) return [{ path, ...MIXED }];
    const [lengths, names, ...fields] = parts;
    if (!names) throw new Damage('it lacks the names of its fields');
    const length = numbersIn(lengths)[0];
    return fields.flatMap((field, at) => {
      const [name] = names.data
        .subarray(at * length, (at + 1) * length)
        .toString()
        .split('\0');
      return variablesOf(matrixIn(field), [...path, name]);
    });
  }
  if (kind < classes.sparse || kind > classes.lastNumeric) return [{ path, ...OBJECT }];
  if (flags & COMPLEX_FLAG) return [{ path, ...COMPLEX }];
  if (kind === classes.sparse) {
    const [rows, starts] = [numbersIn(parts[0]), numbersIn(parts[1])];
    // MATLAB tags the bytes of a logical matrix as doubles.
    const values = flags & LOGICAL_FLAG ? new Uint8Array(rows.length).fill(1) : numbersIn(parts[2]);
    const sparse = { rowCount: shape[0], rows, starts, values };
    return [{ path, sparse, ...sparseContent(sparse) }];
  }
  // Doubles that are small whole numbers are stored in a narrower type, which loses nothing.
  const type = itemTypeOf(parts[0]);
  if (parts[0].data.length !== product(shape) * type.itemBytes)
    throw new Damage('its values do not fill its shape');
  return [
    {
      path,
      array: { type, shape, strides: columnMajor(shape), chunks: heldChunks(parts[0].data) },
    },
  ];
}

async function unpacked(element: Element): Promise<Element> {
  if (element.type !== types.compressed) return element;
  const data = await promisify(inflate)(element.data, { maxOutputLength: LARGEST_VARIABLE }).catch(
    () => {
      throw new Damage('it cannot be unpacked');
    },
  );
  return elementsIn({ ...element, data })[0] ?? element;
}

/** The variables of a file of version 5, 6 or 7, which share one format. */
export async function version5Variables(
  access: RandomAccess,
  file: string,
  job: Job,
): Promise<Variable[]> {
  if (access.size < HEADER_BYTES)
    throw new InputError(`${file}: the file is cut short inside its header.`);
  requireMemory(access.size, `${file}: reading the file`);
  const bigEndian = access.read(HEADER_BYTES - 2, 2).toString('latin1') === 'MI';
  const variables: Variable[] = [];
  let at = HEADER_BYTES;
  try {
    while (at < access.size) {
      job.progress(`Reading ${file}`, at / access.size);
      const tag = access.read(at, Math.min(TAG_BYTES, access.size - at));
      const [type, length] = [wordAt(tag, 0, bigEndian), wordAt(tag, 4, bigEndian)];
      if (at + TAG_BYTES + length > access.size) throw new Damage('it ends early');
      const matrix = matrixIn(
        await unpacked({ type, data: access.read(at + TAG_BYTES, length), bigEndian }),
      );
      // The one without a name is MATLAB's own store of objects.
      if (matrix.name !== '') variables.push(...variablesOf(matrix, [matrix.name]));
      at += TAG_BYTES + length;
    }
  } catch (error) {
    if (!(error instanceof Damage)) throw error;
    throw new InputError(
      `${file}: the variable at byte ${formatCount(at)} is damaged: ${error.message}.`,
    );
  }
  return variables;
}
