import { useRef, type PointerEvent, type ReactElement } from 'react';
import { useView } from '../state/view.ts';
import { followDrag, pointIn, type Point } from '../ui/drag.ts';
import { sliderAttributes, type Slider } from '../ui/slider.ts';
import { useSize } from '../ui/use-size.ts';
import type { ClassDistances } from './distances.ts';
import { scaleOf, shownMembers, Sphere } from './Sphere.tsx';

const HOVER_PIXELS = 4;

/** The large sphere: drag anywhere to set the radius, or point at a row to see it. */
export function SphereDetail({
  each,
  slider,
}: {
  each: ClassDistances;
  slider: Slider;
}): ReactElement {
  const holder = useRef<HTMLDivElement>(null);
  const size = useSize(holder);
  const leave = (): void => useView.setState({ hover: null });

  const press = (event: PointerEvent<HTMLElement>): void => {
    const moveTo = ({ x, y }: Point): void =>
      slider.onChange(Math.hypot(x - size.width / 2, y - size.height / 2) / scaleOf(each, size));
    leave();
    followDrag(event, moveTo);
  };
  const hover = (event: PointerEvent<HTMLElement>): void => {
    if (event.buttons !== 0) return;
    const { x, y } = pointIn(event.currentTarget, event);
    const near = shownMembers(each, size).find(
      (member) => Math.hypot(member.x - x, member.y - y) < HOVER_PIXELS,
    );
    useView.setState({
      hover: near ? { row: near.row, at: { x: event.clientX, y: event.clientY } } : null,
    });
  };
  return (
    <div
      ref={holder}
      className="sphere-detail"
      onPointerDown={press}
      onPointerMove={hover}
      onPointerLeave={leave}
      {...sliderAttributes(slider)}
    >
      <Sphere each={each} radius={slider.value} size={size} detailed />
    </div>
  );
}
