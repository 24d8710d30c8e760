import type { Rgb } from '../ui/colours.ts';
import type { Size } from '../ui/use-size.ts';
import type { Transform } from './camera.ts';
import type { Marks } from './marks.ts';

/** All that a painter needs for one frame. */
export interface Scene {
  xy: Float32Array;
  marks: Marks;
  radii: { faint: number; vivid: number };
  transform: Transform;
  size: Size;
  ground: Rgb;
}
