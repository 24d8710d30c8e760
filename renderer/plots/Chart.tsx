import { plot, type Plot, type PlotOptions, type ScaleOptions } from '@observablehq/plot';
import { useLayoutEffect, useRef, type PointerEvent, type ReactElement } from 'react';
import { followDrag, pointIn, type Point } from '../ui/drag.ts';
import { sliderAttributes, type Slider } from '../ui/slider.ts';
import { useSize } from '../ui/use-size.ts';
import type { ChartCaption } from './caption.ts';
import { SavePlot } from './SavePlot.tsx';
import type { Drawing } from './svg.ts';

const MARGINS = { marginLeft: 34, marginRight: 10, marginTop: 6, marginBottom: 18 };
const SAVED_SIZE = { width: 720, height: 380 };
const SAVED_MARGINS = { marginLeft: 44, marginRight: 28, marginTop: 20, marginBottom: 24 };

interface ChartDrag {
  /** Both in the x axis's units. */
  onMove(x: number, pressed: number): void;
  onClick(x: number): void;
}

interface Props {
  caption: ChartCaption;
  /** Pixels, or any CSS length. */
  height: number | string;
  options: PlotOptions;
  drag?: ChartDrag;
  slider?: Slider;
}

function figureOf(options: PlotOptions): SVGElement & Plot {
  const figure = plot(options) as SVGElement & Plot;
  // The content security policy refuses Plot's inline sheet; plots.css stands in for it.
  figure.querySelector('style')?.remove();
  return figure;
}

/** However small it is on screen, a chart is saved at one size, with room for more ticks. */
function drawingOf({ style, x, y, ...options }: PlotOptions): Drawing {
  const roomy = (scale: ScaleOptions | undefined, axis: 'bottom' | 'left'): ScaleOptions => ({
    ...scale,
    axis,
    label: null,
    ...(typeof scale?.ticks === 'number' && { ticks: Math.max(5, scale.ticks) }),
  });
  const axes = { x: roomy(x, 'bottom'), y: roomy(y, 'left') };
  const content = figureOf({ ...options, ...SAVED_SIZE, ...SAVED_MARGINS, ...axes });
  content.removeAttribute('font-family');
  content.setAttribute('font-size', '12');
  return { content, ...SAVED_SIZE };
}

/** An Observable Plot that fills its width, can be dragged along its x axis, and can be saved. */
export function Chart({ caption, height, options, drag, slider }: Props): ReactElement {
  const holder = useRef<HTMLDivElement>(null);
  const xAt = useRef<(point: Point) => number>(() => 0);
  const size = useSize(holder);

  useLayoutEffect(() => {
    if (size.width === 0) return;
    const figure = figureOf({ ...size, ...MARGINS, ...options });
    figure.setAttribute('aria-hidden', 'true');
    const scale = figure.scale('x');
    xAt.current = ({ x }) => scale?.invert?.(x);
    holder.current?.replaceChildren(figure);
  }, [options, size]);

  const press = (event: PointerEvent<HTMLElement>): void => {
    if (!drag) return;
    const pressed = xAt.current(pointIn(event.currentTarget, event));
    followDrag(
      event,
      (point) => drag.onMove(xAt.current(point), pressed),
      (wasClick) => wasClick && drag.onClick(pressed),
    );
  };
  return (
    <div className="plot">
      <div
        ref={holder}
        className="chart numeric"
        style={{ height, cursor: drag && !slider ? 'crosshair' : undefined }}
        role="img"
        aria-label={caption.title}
        onPointerDown={press}
        {...(slider && sliderAttributes(slider))}
      />
      <SavePlot caption={caption} draw={() => drawingOf(options)} />
    </div>
  );
}
