import type { HTMLAttributes } from 'react';
import { clamp } from './numbers.ts';

/** A value that is set by dragging in a picture. */
export interface Slider {
  label: string;
  value: number;
  max: number;
  step: number;
  onChange(value: number): void;
}

const steps: Partial<Record<string, number>> = {
  ArrowLeft: -1,
  ArrowDown: -1,
  ArrowRight: 1,
  ArrowUp: 1,
  PageDown: -10,
  PageUp: 10,
  Home: -Infinity,
  End: Infinity,
};

/** Makes the picture a slider for the keyboard and for screen readers. */
export function sliderAttributes({
  label,
  value,
  max,
  step,
  onChange,
}: Slider): HTMLAttributes<HTMLElement> {
  return {
    role: 'slider',
    tabIndex: 0,
    'aria-label': label,
    'aria-valuemin': 0,
    'aria-valuemax': max,
    'aria-valuenow': value,
    onKeyDown(event) {
      const count = steps[event.key];
      if (count === undefined) return;
      event.preventDefault();
      onChange(clamp(value + count * step, 0, max));
    },
  };
}
