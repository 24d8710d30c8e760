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

export const sliderKeys = [
  { title: 'A step down', keys: ['ArrowLeft', 'ArrowDown'], steps: -1 },
  { title: 'A step up', keys: ['ArrowRight', 'ArrowUp'], steps: 1 },
  { title: 'Ten steps down', keys: ['PageDown'], steps: -10 },
  { title: 'Ten steps up', keys: ['PageUp'], steps: 10 },
  { title: 'To the least', keys: ['Home'], steps: -Infinity },
  { title: 'To the most', keys: ['End'], steps: Infinity },
];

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
      const count = sliderKeys.find(({ keys }) => keys.includes(event.key))?.steps;
      if (count === undefined) return;
      event.preventDefault();
      onChange(clamp(value + count * step, 0, max));
    },
  };
}
