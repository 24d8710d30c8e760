import { useEffect, useState } from 'react';
import type { KeyboardEvent, PointerEvent, ReactElement } from 'react';
import type { Camera } from '../state/view/camera.ts';
import { useFilter } from '../state/view/masks.ts';
import { setLasso, showDetail, useView } from '../state/view/view.ts';
import { followDrag, pointIn, type Point } from '../ui/drag.ts';
import { HOME, panned, transformOf, zoomed, type Transform } from './camera.ts';
import './map.css';
import { Painter } from './Painter.tsx';
import { rowNear, rowsInside } from './picking.ts';
import { mapKeys } from './steering.ts';
import type { Viewport } from './use-viewport.ts';

const HOVER_PIXELS = 10;

interface Props {
  /** What it shows, for a screen reader. */
  label: string;
  viewport: Viewport;
  lassoing?: boolean;
}

function Ring({
  of,
  xy,
  transform: { scale, x, y },
}: {
  of: 'hover' | 'cursor';
  xy: Float32Array;
  transform: Transform;
}): ReactElement | null {
  const row = useView((view) => (of === 'hover' ? view.hover?.row : (view.cursor ?? undefined)));
  if (row === undefined || Number.isNaN(xy[2 * row])) return null;
  return <circle cx={xy[2 * row] * scale + x} cy={xy[2 * row + 1] * scale + y} r={7} />;
}

/** A point for each row, and the pointer and keys that move among them. */
export function PointSurface({ label, viewport, lassoing }: Props): ReactElement {
  const { surface, store, camera, world, scene } = viewport;
  const [{ xy, transform, size }, filter] = [scene, useFilter('lasso')];
  const [outline, setOutline] = useState<Point[]>([]);
  const moveCamera = (to: Camera | null): void => store.setState({ camera: to });

  useEffect(() => {
    const element = surface.current as HTMLElement;
    const zoom = (event: WheelEvent): void => {
      event.preventDefault();
      // A pinch arrives as a wheel with Ctrl held, in much smaller steps.
      const factor = Math.exp(-event.deltaY * (event.ctrlKey ? 0.01 : 0.002));
      const now = store.getState().camera ?? HOME;
      const at = pointIn(element, event);
      store.setState({ camera: zoomed(now, transformOf(world, now, size), at, factor) });
      useView.setState({ hover: null });
    };
    // React's own wheel listener is passive, and so cannot stop the page from zooming.
    element.addEventListener('wheel', zoom, { passive: false });
    return () => element.removeEventListener('wheel', zoom);
  }, [surface, store, world, size]);

  const press = (event: PointerEvent<HTMLElement>): void => {
    const start = pointIn(event.currentTarget, event);
    useView.setState({ hover: null });
    if (!lassoing && !event.shiftKey) {
      const pressed = rowNear(xy, transform, start, HOVER_PIXELS, filter);
      return followDrag(
        event,
        ({ x, y }) => moveCamera(panned(camera, transform, { x: x - start.x, y: y - start.y })),
        (wasClick) => wasClick && pressed !== undefined && showDetail(pressed),
      );
    }
    let drawn = [start];
    const close = (): void => {
      const inside = rowsInside(xy, transform, drawn);
      setLasso(inside.includes(1) ? inside : null);
      setOutline([]);
    };
    followDrag(event, (point) => setOutline((drawn = [...drawn, point])), close);
  };
  const hover = (event: PointerEvent<HTMLElement>): void => {
    if (event.buttons !== 0) return;
    const row = rowNear(xy, transform, pointIn(event.currentTarget, event), HOVER_PIXELS, filter);
    useView.setState({
      hover: row === undefined ? null : { row, at: { x: event.clientX, y: event.clientY } },
    });
  };
  const steer = (event: KeyboardEvent): void => {
    if (event.ctrlKey || event.metaKey) return;
    const { key } = event;
    const steering = mapKeys.find(({ keys }) => keys.includes(key));
    if (steering) moveCamera(steering.move({ camera, transform, size, key }));
  };
  return (
    <div
      ref={surface}
      className={lassoing ? 'map-surface lassoing' : 'map-surface'}
      role="application"
      aria-label={`${label}. Arrow keys pan, plus and minus zoom, 0 shows everything.`}
      tabIndex={0}
      onPointerDown={press}
      onPointerMove={hover}
      onPointerLeave={() => useView.setState({ hover: null })}
      onKeyDown={steer}
    >
      {size.width > 0 && size.height > 0 && <Painter scene={scene} />}
      <svg aria-hidden>
        <polygon points={outline.map(({ x, y }) => `${x},${y}`).join(' ')} />
        <Ring of="hover" xy={xy} transform={transform} />
        <Ring of="cursor" xy={xy} transform={transform} />
      </svg>
    </div>
  );
}
