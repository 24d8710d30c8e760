import type { VectorColumn } from '../formats/table.ts';

const SMALLEST_SIDE = 8;

export interface PixelLayout {
  height: number;
  width: number;
  channels: 1 | 3;
  /** PyTorch's order, a whole plane per channel. */
  planar: boolean;
}

/** How an array of this shape would hold a picture; undefined if it would not. */
export function pixelLayout(shape: number[]): PixelLayout | undefined {
  const isChannels = (length: number): length is 1 | 3 => length === 1 || length === 3;
  const [a, b, c = 1] = shape;
  let layout: PixelLayout | undefined;
  if (isChannels(c)) layout = { height: a, width: b, channels: c, planar: false };
  else if (isChannels(a)) layout = { height: b, width: c, channels: a, planar: true };
  const fits =
    layout && shape.length <= 3 && Math.min(layout.height, layout.width) >= SMALLEST_SIDE;
  return fits ? layout : undefined;
}

/** Floats in 0..1 or 0..255 keep their scale; any others are stretched over their own range. */
function toBytes(values: Float32Array | Uint8Array): Uint8Array {
  if (values instanceof Uint8Array) return values;
  let low = values.reduce((least, value) => Math.min(least, value));
  let high = values.reduce((most, value) => Math.max(most, value));
  if (low >= 0 && (high <= 1 || (high <= 255 && values.every(Number.isInteger))))
    [low, high] = [0, high <= 1 ? 1 : 255];
  return Uint8Array.from(values, (value) => Math.round((255 * (value - low)) / (high - low || 1)));
}

/** A row of a column whose shape has a `pixelLayout`, as interleaved bytes. */
export function pixelsOf(
  column: VectorColumn,
  row: number,
): Omit<PixelLayout, 'planar'> & { data: Uint8Array } {
  const { planar, ...size } = pixelLayout(column.shape) as PixelLayout;
  const { width, height, channels } = size;
  const bytes = toBytes(column.values.subarray(row * column.width, (row + 1) * column.width));
  const data = planar
    ? bytes.map((_, at) => bytes[(at % channels) * width * height + Math.floor(at / channels)])
    : bytes;
  return { ...size, data };
}
