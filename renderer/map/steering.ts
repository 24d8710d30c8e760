import type { Camera } from '../state/view/camera.ts';
import type { Size } from '../ui/use-size.ts';
import { panned, zoomed, type Transform } from './camera.ts';

const KEY_PIXELS = 60;
const KEY_ZOOM = 1.5;

interface MapKey {
  title: string;
  keys: string[];
  move(view: { camera: Camera; transform: Transform; size: Size; key: string }): Camera | null;
}

const pan: MapKey['move'] = ({ camera, transform, key }) => {
  const pixels = (more: string, less: string): number =>
    KEY_PIXELS * (Number(key === more) - Number(key === less));
  const [x, y] = [pixels('ArrowLeft', 'ArrowRight'), pixels('ArrowUp', 'ArrowDown')];
  return panned(camera, transform, { x, y });
};

function zoomBy(factor: number): MapKey['move'] {
  return ({ camera, transform, size }) =>
    zoomed(camera, transform, { x: size.width / 2, y: size.height / 2 }, factor);
}

/** The keys of a map that has the focus. */
export const mapKeys: MapKey[] = [
  { title: 'Pan', keys: ['ArrowLeft', 'ArrowRight', 'ArrowUp', 'ArrowDown'], move: pan },
  { title: 'Zoom in', keys: ['+', '='], move: zoomBy(KEY_ZOOM) },
  { title: 'Zoom out', keys: ['-'], move: zoomBy(1 / KEY_ZOOM) },
  { title: 'Show everything', keys: ['0'], move: () => null },
];
