import type { Layout } from '../../protocol/methods/results.ts';
import type { Camera } from '../state/view/camera.ts';
import type { Point } from '../ui/drag.ts';
import { clamp, extent } from '../ui/numbers.ts';
import type { Size } from '../ui/use-size.ts';

/** A layout centred on 0, with its longer side 1 and y pointing down, whatever its own scale. */
export interface World extends Size {
  xy: Float32Array;
  /** The pixels that are left clear around it. Left out: room for a map's tools and legend. */
  margin?: number;
}

/** pixel = world × scale + (x, y). */
export interface Transform extends Point {
  scale: number;
}

export const HOME: Camera = { x: 0, y: 0, zoom: 1 };

const MARGIN = { side: 28, end: 52 };
/** Two raw features in different units would otherwise collapse into a line. */
const MOST_UNEVEN_FEATURES = 10;

export function worldOf({ xy, kind }: Layout): World {
  const [[left, right], [bottom, top]] = [extent(xy, 0, 2), extent(xy, 1, 2)];
  const [width, height] = [right - left, top - bottom];
  const longer = Math.max(width, height);
  const stretch = kind === 'features' && longer > MOST_UNEVEN_FEATURES * Math.min(width, height);
  const [xUnit, yUnit] = stretch ? [width, height] : [longer, longer];
  const [xMiddle, yMiddle] = [left + width / 2, bottom + height / 2];
  const placed = new Float32Array(xy.length);
  for (let at = 0; at < xy.length; at += 2) {
    placed[at] = (xy[at] - xMiddle) / xUnit;
    placed[at + 1] = (yMiddle - xy[at + 1]) / yUnit;
  }
  return { xy: placed, width: width / xUnit, height: height / yUnit };
}

export function transformOf(world: World, camera: Camera, { width, height }: Size): Transform {
  const [side, end] = [world.margin ?? MARGIN.side, world.margin ?? MARGIN.end];
  const room = { width: width - 2 * side, height: height - 2 * end };
  const scale =
    camera.zoom * Math.max(1, Math.min(room.width / world.width, room.height / world.height));
  return { scale, x: width / 2 - camera.x * scale, y: height / 2 - camera.y * scale };
}

export function panned(camera: Camera, { scale }: Transform, pixels: Point): Camera {
  return { ...camera, x: camera.x - pixels.x / scale, y: camera.y - pixels.y / scale };
}

/** Zooms while the world point under `pixel` stays where it is. */
export function zoomed(camera: Camera, transform: Transform, pixel: Point, factor: number): Camera {
  const zoom = clamp(camera.zoom * factor, 0.5, 20_000);
  const kept = camera.zoom / zoom;
  const [x, y] = [
    (pixel.x - transform.x) / transform.scale,
    (pixel.y - transform.y) / transform.scale,
  ];
  return { zoom, x: x + (camera.x - x) * kept, y: y + (camera.y - y) * kept };
}
