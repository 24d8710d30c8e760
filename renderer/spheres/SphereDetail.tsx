import { useRef, type PointerEvent, type ReactElement } from 'react';
import { SavePlot } from '../plots/SavePlot.tsx';
import { circleOf, framed, type Drawing } from '../plots/svg.ts';
import { useTheme } from '../state/view/theme.ts';
import { useView } from '../state/view/view.ts';
import { followDrag, pointIn, type Point } from '../ui/drag.ts';
import { formatScore } from '../ui/numbers.ts';
import { sliderAttributes, type Slider } from '../ui/slider.ts';
import { useSize } from '../ui/use-size.ts';
import { discsOf, scaleOf, shownMembers, SPHERE_NOTE } from './discs.ts';
import type { ClassDistances } from './distances.ts';
import { useSphereWords } from './sphere-words.ts';
import { Sphere } from './Sphere.tsx';

const HOVER_PIXELS = 4;
const SAVED_SIZE = { width: 480, height: 340 };

/** The large sphere: drag anywhere to set the radius, or point at a row to see it. */
export function SphereDetail({
  each,
  slider,
}: {
  each: ClassDistances;
  slider: Slider;
}): ReactElement {
  const holder = useRef<HTMLDivElement>(null);
  const [size, theme, { name }] = [useSize(holder), useTheme(), each];
  const { othersKey } = useSphereWords();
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
  const caption = {
    title: `Sphere of ${name}`,
    note: SPHERE_NOTE,
    key: [
      { name, colour: each.colour },
      othersKey,
      { name: `radius ${formatScore(slider.value)}`, colour: 'var(--accent)', dashes: 'none' },
    ],
  };
  const look = { each, radius: slider.value, detailed: true };
  const draw = (): Drawing =>
    framed(SAVED_SIZE, 1.5, discsOf({ ...look, size: SAVED_SIZE }, theme).map(circleOf));
  return (
    <div className="plot">
      <div
        ref={holder}
        className="sphere-detail"
        onPointerDown={press}
        onPointerMove={hover}
        onPointerLeave={leave}
        {...sliderAttributes(slider)}
      >
        <Sphere {...look} size={size} />
      </div>
      <SavePlot caption={caption} draw={draw} />
    </div>
  );
}
