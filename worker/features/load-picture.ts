import { pixelsOf } from '../dataset/pictures/pixels.ts';
import type { ImageColumn, VectorColumn } from '../formats/table.ts';
import type { Picture } from './embedding.ts';

export async function loadPicture(
  column: ImageColumn | VectorColumn,
  row: number,
): Promise<Picture> {
  return column.kind === 'image' ? column.read(row) : pixelsOf(column, row);
}
