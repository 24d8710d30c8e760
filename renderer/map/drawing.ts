import { BITMAP_DENSITY } from '../plots/save-plot.ts';
import { circleOf, framed, svg, type Drawing } from '../plots/svg.ts';
import { css } from '../ui/colours.ts';
import { rasterise } from './raster.ts';
import type { Scene } from './scene.ts';

/** Beyond this many points in view, an SVG grows slow to open, and holds a bitmap instead. */
const MOST_CIRCLES = 10_000;
const LEAST_WIDTH = 720;

/** Null where there are too many. */
function circlesOf({ xy, marks, radii, transform, size }: Scene): SVGElement[] | null {
  const { order, colours, firstVivid } = marks;
  const discs = [];
  for (let at = 0; at < order.length; at++) {
    const row = order[at];
    const x = xy[2 * row] * transform.scale + transform.x;
    const y = xy[2 * row + 1] * transform.scale + transform.y;
    if (!(x >= 0 && x <= size.width && y >= 0 && y <= size.height)) continue;
    if (discs.length === MOST_CIRCLES) return null;
    const [red, green, blue, opacity] = colours.subarray(4 * row, 4 * row + 4);
    const radius = at < firstVivid ? radii.faint : radii.vivid;
    discs.push({ x, y, radius, fill: css([red, green, blue]), opacity: opacity / 255 });
  }
  return discs.map(circleOf);
}

function bitmapOf(scene: Scene, density: number): SVGElement {
  const [width, height] = [scene.size.width, scene.size.height].map((side) =>
    Math.ceil(side * density),
  );
  const image = new ImageData(width, height);
  rasterise(new Uint8Array(image.data.buffer), width, density, scene);
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  canvas.getContext('2d')?.putImageData(image, 0, 0);
  const element = svg('image', { ...scene.size });
  // Older drawing programs know only this spelling.
  element.setAttributeNS('http://www.w3.org/1999/xlink', 'xlink:href', canvas.toDataURL());
  return element;
}

/** What the map shows just now, for saving. */
export function mapDrawing(scene: Scene): Drawing {
  const scale = Math.max(1, LEAST_WIDTH / scene.size.width);
  return framed(scene.size, scale, circlesOf(scene) ?? [bitmapOf(scene, BITMAP_DENSITY * scale)]);
}
