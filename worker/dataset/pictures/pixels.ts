import type { VectorColumn } from '../../formats/table.ts';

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

const ranges = new WeakMap<Float32Array, [black: number, white: number]>();

/**
 * Floats in 0..1 or 0..255 keep their scale; any others are stretched. One range serves all of a
 * column's rows, so that brightness stays comparable.
 */
function rangeOf(values: Float32Array): [black: number, white: number] {
  let low = 0;
  let high = 0;
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    if (value < low && value > -Infinity) low = value;
    if (value > high && value < Infinity) high = value;
  }
  return low < 0 || high > 255 ? [low, high] : [0, high <= 1 ? 1 : 255];
}

function bytesAt({ values, width }: VectorColumn, row: number): Uint8Array {
  if (values instanceof Uint8Array) return values.subarray(row * width, (row + 1) * width);
  const range = ranges.get(values) ?? rangeOf(values);
  ranges.set(values, range);
  const [black, white] = range;
  const bytes = new Uint8ClampedArray(width).map(
    (_, at) => (255 * (values[row * width + at] - black)) / (white - black),
  );
  return new Uint8Array(bytes.buffer);
}

/** A row of a column whose shape has a `pixelLayout`, as interleaved bytes. */
export function pixelsOf(
  column: VectorColumn,
  row: number,
): Omit<PixelLayout, 'planar'> & { data: Uint8Array } {
  const { planar, ...size } = pixelLayout(column.shape) as PixelLayout;
  const { width, height, channels } = size;
  const bytes = bytesAt(column, row);
  const data = planar
    ? bytes.map((_, at) => bytes[(at % channels) * width * height + Math.floor(at / channels)])
    : bytes;
  return { ...size, data };
}
