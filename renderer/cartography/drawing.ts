import { transformOf } from '../map/camera.ts';
import { mapDrawing } from '../map/drawing.ts';
import type { Viewport } from '../map/use-viewport.ts';
import { svg, type Drawing } from '../plots/svg.ts';
import type { Size } from '../ui/use-size.ts';
import { ticksOf, type Plane } from './plane.ts';
import { namesInView } from './regions.ts';

const SAVED_SIZE = { width: 720, height: 480 };
const TICK_ROOM = { left: 40, bottom: 18 };

/** However small it is on screen, the plot is saved at one size, with its ticks and its regions. */
export function cartographyDrawing(
  { scene, camera, world }: Viewport,
  planeAt: (size: Size) => Plane,
): Drawing {
  const plane = planeAt(SAVED_SIZE);
  const same = { ...camera, y: (camera.y * plane.height) / world.height };
  const transform = transformOf(plane, same, SAVED_SIZE);
  const points = mapDrawing({ ...scene, xy: plane.xy, transform, size: SAVED_SIZE });
  const ticks = ticksOf(plane, transform, SAVED_SIZE);
  const muted = { 'font-size': 12, fill: 'var(--muted)' };
  const named = { 'font-size': 13, 'font-weight': 600, 'stroke-linejoin': 'round' };
  const content = svg('g', { transform: `translate(${TICK_ROOM.left} 0)` }, [
    points.content,
    ...ticks.x.map(({ at, text }) =>
      svg('text', { ...muted, x: at, y: points.height + 15, 'text-anchor': 'middle' }, [text]),
    ),
    ...ticks.y.map(({ at, text }) =>
      svg('text', { ...muted, x: -6, y: at + 4, 'text-anchor': 'end' }, [text]),
    ),
    ...namesInView(plane, transform, SAVED_SIZE).flatMap(({ name, at, place }) =>
      [{ stroke: 'var(--canvas)', 'stroke-width': 4 }, { fill: 'var(--text)' }].map((paint) =>
        svg('text', { ...named, ...paint, x: at.x, y: at.y + 4, 'text-anchor': place.anchor }, [
          name,
        ]),
      ),
    ),
  ]);
  return {
    content,
    width: points.width + TICK_ROOM.left,
    height: points.height + TICK_ROOM.bottom,
  };
}
