import { plot, type PlotOptions } from '@observablehq/plot';
import { useLayoutEffect, useRef, type PointerEvent, type ReactElement } from 'react';
import { followDrag, pointIn, type Point } from './drag.ts';
import { sliderAttributes, type Slider } from './slider.ts';
import { useSize } from './use-size.ts';

export interface ChartDrag {
  /** Both in the x axis's units. */
  onMove(x: number, pressed: number): void;
  onClick(x: number): void;
}

interface Props {
  label: string;
  height: number;
  options: PlotOptions;
  drag?: ChartDrag;
  slider?: Slider;
}

/** An Observable Plot that fills its width, and can be dragged along its x axis. */
export function Chart({ label, height, options, drag, slider }: Props): ReactElement {
  const holder = useRef<HTMLDivElement>(null);
  const xAt = useRef<(point: Point) => number>(() => 0);
  const { width } = useSize(holder);

  useLayoutEffect(() => {
    if (width === 0) return;
    const margins = { marginLeft: 34, marginRight: 10, marginTop: 6, marginBottom: 18 };
    const figure = plot({ width, height, ...margins, ...options });
    // The content security policy refuses Plot's inline sheet; controls.css stands in for it.
    figure.querySelector('style')?.remove();
    figure.setAttribute('aria-hidden', 'true');
    const scale = figure.scale('x');
    xAt.current = ({ x }) => scale?.invert?.(x);
    holder.current?.replaceChildren(figure);
  }, [options, width, height]);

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
    <div
      ref={holder}
      className="chart numeric"
      style={{ height, cursor: drag && !slider ? 'crosshair' : undefined }}
      role="img"
      aria-label={label}
      onPointerDown={press}
      {...(slider && sliderAttributes(slider))}
    />
  );
}
