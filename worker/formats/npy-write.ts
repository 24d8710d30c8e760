import { NPY_MAGIC } from './npy-header.ts';

const descriptors = {
  Float32Array: '<f4',
  Float64Array: '<f8',
  Int8Array: '|i1',
  Int16Array: '<i2',
  Int32Array: '<i4',
  BigInt64Array: '<i8',
  Uint8Array: '|u1',
  Uint16Array: '<u2',
  Uint32Array: '<u4',
  BigUint64Array: '<u8',
};

export type NpyValues =
  | Float32Array
  | Float64Array
  | Int8Array
  | Int16Array
  | Int32Array
  | BigInt64Array
  | Uint8Array
  | Uint16Array
  | Uint32Array
  | BigUint64Array;

/** The magic string, the version and the header's length. */
const PREFIX_BYTES = 10;
const ALIGNMENT = 64;

/** What comes before the values in a `.npy` file. `descr` is numpy's name for their type. */
export function npyHeader(descr: string, shape: number[]): Uint8Array {
  const tuple = shape.length === 1 ? `${shape[0]},` : shape.join(', ');
  const fields = `{'descr': '${descr}', 'fortran_order': False, 'shape': (${tuple}), }`;
  const dataOffset = Math.ceil((PREFIX_BYTES + fields.length + 1) / ALIGNMENT) * ALIGNMENT;
  const headerBytes = dataOffset - PREFIX_BYTES;

  const bytes = new Uint8Array(dataOffset);
  bytes.set([...NPY_MAGIC, 1, 0, headerBytes & 0xff, headerBytes >> 8]);
  bytes.set(Buffer.from(`${fields.padEnd(headerBytes - 1)}\n`, 'latin1'), PREFIX_BYTES);
  return bytes;
}

/** A version 1.0 `.npy` file of `values` in row order. */
export function encodeNpy(values: NpyValues, shape: number[]): Uint8Array {
  if (shape.reduce((total, size) => total * size, 1) !== values.length) {
    throw new RangeError(`${values.length} values do not fill the shape (${shape.join(', ')}).`);
  }
  const header = npyHeader(descriptors[values[Symbol.toStringTag]], shape);
  const bytes = new Uint8Array(header.length + values.byteLength);
  bytes.set(header);
  bytes.set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), header.length);
  return bytes;
}
