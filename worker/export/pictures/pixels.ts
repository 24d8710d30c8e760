import { InputError } from '../../../protocol/errors.ts';
import { quoted } from '../../../protocol/words.ts';
import { pixelLayout, pixelsOf } from '../../dataset/pictures/pixels.ts';
import type { VectorColumn } from '../../formats/table.ts';
import { vectorAt } from '../writers/values.ts';
import type { Picture } from './read-picture.ts';

/** Makes a PNG of a row's array, at full size. */
export function pngMaker(column: VectorColumn): (row: number) => Promise<Picture> {
  if (!pixelLayout(column.shape))
    throw new InputError(`The arrays in ${quoted(column.name)} are not pictures.`);
  return async (row) => {
    if (!vectorAt(column, row)) throw new InputError('no pixels');
    const { data, ...raw } = pixelsOf(column, row);
    const { default: sharp } = await import('sharp');
    const image = sharp(data, { raw }).toColourspace(raw.channels === 1 ? 'b-w' : 'srgb');
    return { bytes: await image.png().toBuffer(), extension: 'png' };
  };
}
