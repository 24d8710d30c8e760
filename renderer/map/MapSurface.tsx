import { useEffect, useMemo, useRef, useState } from 'react';
import type { KeyboardEvent, PointerEvent, ReactElement } from 'react';
import type { Layout } from '../../protocol/methods/results.ts';
import { SavePlot } from '../plots/SavePlot.tsx';
import { moveCamera, useCamera } from '../state/view/camera.ts';
import { useFilter, type Mask } from '../state/view/masks.ts';
import { useTheme } from '../state/view/theme.ts';
import { setLasso, showDetail, useView } from '../state/view/view.ts';
import { themeColour } from '../ui/colours.ts';
import { followDrag, pointIn, type Point } from '../ui/drag.ts';
import { useSize } from '../ui/use-size.ts';
import { HOME, panned, transformOf, worldOf, zoomed, type Transform } from './camera.ts';
import { mapDrawing } from './drawing.ts';
import { radiiOf } from './marks.ts';
import { Painter } from './Painter.tsx';
import { rowNear, rowsInside } from './picking.ts';
import { mapKeys } from './steering.ts';
import { useMapCaption, type SideNames } from './use-caption.ts';
import { useMarks } from './use-marks.ts';

const HOVER_PIXELS = 10;

export interface MapProps {
  /** What a saved picture of it is called. */
  title: string;
  /** The rows to show vivid. */
  picked: Mask;
  names: SideNames;
  /** In place of the dataset's own. */
  labels?: Int32Array;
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

/** The points, and the pointer and keys that move among them. */
export function MapSurface(props: MapProps & { layout: Layout }): ReactElement {
  const { title, layout, picked, names, labels, lassoing } = props;
  const camera = useCamera((state) => state.camera) ?? HOME;
  const surface = useRef<HTMLDivElement>(null);
  const [size, marks, theme, filter] = [
    useSize(surface),
    useMarks(picked, labels),
    useTheme(),
    useFilter('lasso'),
  ];
  const caption = useMapCaption(title, layout, picked, names);
  const [outline, setOutline] = useState<Point[]>([]);
  const world = useMemo(() => worldOf(layout), [layout]);
  const scene = useMemo(() => {
    const [transform, radii] = [transformOf(world, camera, size), radiiOf(marks, camera.zoom)];
    return { xy: world.xy, marks, radii, transform, size, ground: themeColour('canvas', theme) };
  }, [world, camera, size, marks, theme]);
  const { xy, transform } = scene;

  useEffect(() => {
    const element = surface.current as HTMLElement;
    const zoom = (event: WheelEvent): void => {
      event.preventDefault();
      // A pinch arrives as a wheel with Ctrl held, in much smaller steps.
      const factor = Math.exp(-event.deltaY * (event.ctrlKey ? 0.01 : 0.002));
      const now = useCamera.getState().camera ?? HOME;
      moveCamera(zoomed(now, transformOf(world, now, size), pointIn(element, event), factor));
      useView.setState({ hover: null });
    };
    // React's own wheel listener is passive, and so cannot stop the page from zooming.
    element.addEventListener('wheel', zoom, { passive: false });
    return () => element.removeEventListener('wheel', zoom);
  }, [world, size]);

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
    <>
      <div
        ref={surface}
        className={lassoing ? 'map-surface lassoing' : 'map-surface'}
        role="application"
        aria-label="Map of the rows. Arrow keys pan, plus and minus zoom, 0 shows everything."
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
      <SavePlot caption={caption} draw={() => mapDrawing(scene)} />
    </>
  );
}
