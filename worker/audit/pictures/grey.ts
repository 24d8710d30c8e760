import { filterPlane, tentFilter } from '../../compute/filter-plane.ts';
import type { Pixels } from '../../features/embedding.ts';

/** One channel, from 0 to 255, top row first. */
export interface Grey {
  width: number;
  height: number;
  values: Float32Array;
}

/** A part of a picture, in shares of its width and height. */
export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

export const WHOLE: Box = { left: 0, top: 0, width: 1, height: 1 };

/** The plain mean of the channels, which a change of hue moves least. */
export function greyOf({ data, width, height, channels }: Pixels): Grey {
  const values = new Float32Array(width * height);
  if (channels === 1) values.set(data);
  else
    for (let at = 0; at < values.length; at++)
      values[at] = (data[3 * at] + data[3 * at + 1] + data[3 * at + 2]) / 3;
  return { width, height, values };
}

export function mirrored({ width, height, values }: Grey): Grey {
  const turned = new Float32Array(values.length);
  for (let line = 0; line < values.length; line += width)
    for (let x = 0; x < width; x++) turned[line + x] = values[line + width - 1 - x];
  return { width, height, values: turned };
}

/** The box at another size, by a tent filter that reaches `softness` new pixels to each side. */
export function resampled(grey: Grey, box: Box, width: number, height: number, softness = 1): Grey {
  const down = tentFilter(grey.height, [box.top, box.height], height, softness);
  const across = tentFilter(grey.width, [box.left, box.width], width, softness);
  return { width, height, values: filterPlane(grey.values, down, across) };
}

/** Each pixel's surroundings, with weights that fall by the factor `decay` with each pixel. */
export function localMeans({ width, height, values }: Grey, decay: number): Float32Array {
  const means = values.slice();
  const own = 1 - decay;
  for (let at = width; at < means.length; at++)
    means[at] = own * means[at] + decay * means[at - width];
  for (let at = means.length - width - 1; at >= 0; at--)
    means[at] = own * means[at] + decay * means[at + width];
  for (let x = 1; x < width; x++)
    for (let at = x; at < width * height; at += width)
      means[at] = own * means[at] + decay * means[at - 1];
  for (let x = width - 2; x >= 0; x--)
    for (let at = x; at < width * height; at += width)
      means[at] = own * means[at] + decay * means[at + 1];
  return means;
}

/** What is left once `localMeans` are taken away: edges and texture, but no shading. */
export function highPass(grey: Grey, decay: number): Grey {
  const values = localMeans(grey, decay);
  for (let at = 0; at < values.length; at++) values[at] = grey.values[at] - values[at];
  return { width: grey.width, height: grey.height, values };
}
