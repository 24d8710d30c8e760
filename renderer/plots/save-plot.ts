import { offer } from '../export/save.ts';
import { openDataset } from '../state/dataset/dataset.ts';
import type { Size } from '../ui/use-size.ts';
import type { Caption } from './caption.ts';
import { compose } from './compose.ts';
import { standAlone } from './stand-alone.ts';
import type { Drawing } from './svg.ts';

export const plotFormats = ['png', 'svg'] as const;
export type PlotFormat = (typeof plotFormats)[number];

/** Pixels of a saved bitmap to one of the picture's units. */
export const BITMAP_DENSITY = 2;
const LONGEST_NAME = 60;

async function pngOf(picture: Blob, size: Size): Promise<Blob> {
  const image = Object.assign(new Image(), { src: URL.createObjectURL(picture) });
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  const canvas = new OffscreenCanvas(BITMAP_DENSITY * size.width, BITMAP_DENSITY * size.height);
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}

/** Only letters and digits of the title, which may hold a class's or a column's name. */
function fileNameOf(title: string, format: PlotFormat): string {
  const words = title.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ['plot'];
  return `${[...words.join('-')].slice(0, LONGEST_NAME).join('')}.${format}`;
}

export async function savePlot(
  caption: Caption,
  drawing: Drawing,
  format: PlotFormat,
): Promise<void> {
  const note = [openDataset().summary.name, caption.note].filter(Boolean).join(' · ');
  const picture = compose({ ...caption, note }, drawing);
  const file = await standAlone(picture.content);
  offer(format === 'svg' ? file : await pngOf(file, picture), fileNameOf(caption.title, format));
}
