import type { VectorColumn } from '../formats/table.ts';
import type { Dataset } from './dataset.ts';

const SMALLEST_SIDE = 8;
const THUMBNAIL_SIDE = 160;

interface PixelLayout {
  height: number;
  width: number;
  channels: 1 | 3;
  /** PyTorch's order, a whole plane per channel. */
  planar: boolean;
}

function pixelLayout(shape: number[]): PixelLayout | undefined {
  const isChannels = (length: number): length is 1 | 3 => length === 1 || length === 3;
  const [a, b, c = 1] = shape;
  let layout: PixelLayout | undefined;
  if (isChannels(c)) layout = { height: a, width: b, channels: c, planar: false };
  else if (isChannels(a)) layout = { height: b, width: c, channels: a, planar: true };
  const fits =
    layout && shape.length <= 3 && Math.min(layout.height, layout.width) >= SMALLEST_SIDE;
  return fits ? layout : undefined;
}

/** Floats come in any range, so each picture is stretched over its own. */
function toBytes(values: Float32Array | Uint8Array): Uint8Array {
  if (values instanceof Uint8Array) return values;
  const low = values.reduce((least, value) => Math.min(least, value));
  const high = values.reduce((most, value) => Math.max(most, value));
  return Uint8Array.from(values, (value) => (255 * (value - low)) / (high - low || 1));
}

async function thumbnail(
  column: VectorColumn,
  layout: PixelLayout,
  row: number,
): Promise<Uint8Array> {
  const { default: sharp } = await import('sharp');
  const { width, height, channels, planar } = layout;
  const bytes = toBytes(column.values.subarray(row * column.width, (row + 1) * column.width));
  const pixels = planar
    ? bytes.map((_, at) => bytes[(at % channels) * width * height + Math.floor(at / channels)])
    : bytes;
  return sharp(pixels, { raw: { width, height, channels } })
    .resize(THUMBNAIL_SIDE, THUMBNAIL_SIDE, { fit: 'inside', withoutEnlargement: true })
    .png()
    .toBuffer();
}

export type Pictures = (row: number) => Promise<Uint8Array>;

/** Thumbnails of the first column whose arrays are shaped like pictures. */
export function picturesOf({ sources }: Dataset): Pictures | undefined {
  for (const column of sources.columns) {
    if (column.kind !== 'vector') continue;
    const layout = pixelLayout(column.shape);
    if (layout) return (row) => thumbnail(column, layout, row);
  }
  return undefined;
}
