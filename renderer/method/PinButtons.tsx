import { Pin, PinOff } from 'lucide-react';
import type { ReactElement } from 'react';
import { choose, useRun } from '../state/run.ts';

/** Pins rows in or out of every selection. Pressing again lets them go. */
export function PinButtons({ rows }: { rows: number[] }): ReactElement[] {
  const pins = useRun((run) => run.pins);
  const given = new Set(rows);
  return (['in', 'out'] as const).map((side) => {
    const pressed = pins[side].filter((row) => given.has(row)).length === rows.length;
    const toggle = (): void => {
      const [pinnedIn, pinnedOut] = [pins.in, pins.out].map((each) =>
        each.filter((row) => !given.has(row)),
      );
      const others = { in: pinnedIn, out: pinnedOut };
      choose({ pins: pressed ? others : { ...others, [side]: others[side].concat(rows) } });
    };
    return (
      <button
        key={side}
        className="button"
        aria-pressed={pressed}
        title={`${side === 'in' ? 'Keep' : 'Drop'} whatever the method says`}
        onClick={toggle}
      >
        {side === 'in' ? <Pin /> : <PinOff />} Pin {side}
      </button>
    );
  });
}
