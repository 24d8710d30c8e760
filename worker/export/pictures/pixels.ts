import { InputError } from '../../../protocol/errors.ts';
import { quoted } from '../../../protocol/words.ts';
import { pixelLayout } from '../../dataset/pixels.ts';
import type { VectorColumn } from '../../formats/table.ts';
import { vectorAt } from '../values.ts';
import type { Picture } from './read-picture.ts';

/** Makes a PNG of a row's array, at full size. */
export function pngMaker(column: VectorColumn): (row: number) => Promise<Picture> {
  const layout = pixelLayout(column.shape);
  if (!layout) throw new InputError(`The arrays in ${quoted(column.name)} are not pictures.`);
  const { planar, ...raw } = layout;
  const { width, height, channels } = raw;
  const [low, high] = rangeOf(column.values);
  return async (row) => {
    const values = vectorAt(column, row);
    if (!values) throw new InputError('no pixels');
    const pixels = new Uint8ClampedArray(values.length);
    for (let at = 0; at < pixels.length; at++) {
      const from = planar ? (at % channels) * width * height + Math.floor(at / channels) : at;
      pixels[at] = (255 * (values[from] - low)) / (high - low);
    }
    const { default: sharp } = await import('sharp');
    const image = sharp(pixels, { raw }).toColourspace(channels === 1 ? 'b-w' : 'srgb');
    return { bytes: await image.png().toBuffer(), extension: 'png' };
  };
}

/** The values of black and white. One range serves all rows, so brightness stays comparable. */
function rangeOf(values: VectorColumn['values']): [number, number] {
  if (values instanceof Uint8Array) return [0, 255];
  let low = 0;
  let high = 0;
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    if (value < low && value > -Infinity) low = value;
    if (value > high && value < Infinity) high = value;
  }
  if (low < 0 || high > 255) return [low, high];
  return [0, high <= 1 ? 1 : 255];
}
