import { Pin, PinOff } from 'lucide-react';
import type { ReactElement } from 'react';
import { useSummary } from '../state/dataset/dataset.ts';
import { takeStep } from '../state/dataset/edits.ts';
import { maskOf } from '../state/view/masks.ts';

/** Pins rows in or out of every selection. Pressing again lets them go. */
export function PinButtons({ rows }: { rows: Int32Array }): ReactElement[] {
  const { pins } = useSummary().edits;
  const given = maskOf(rows, useSummary().rowCount);
  return (['in', 'out'] as const).map((side) => {
    const pressed = pins[side].filter((row) => given[row]).length === rows.length;
    const part = pressed ? 'unpin' : side === 'in' ? 'pinIn' : 'pinOut';
    const toggle = (): void => void takeStep({ edit: { [part]: [...rows] } });
    return (
      <button
        key={side}
        className="button"
        aria-pressed={pressed}
        title={`${side === 'in' ? 'Keep' : 'Drop'} whatever the steps and the method say`}
        onClick={toggle}
      >
        {side === 'in' ? <Pin /> : <PinOff />} Pin {side}
      </button>
    );
  });
}
