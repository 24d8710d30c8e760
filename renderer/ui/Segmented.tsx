import type { ReactElement, ReactNode } from 'react';
import { useActions } from '../state/commands/actions.ts';
import type { Described } from './Field.tsx';

export interface Segment<Value> {
  value: Value;
  content: ReactNode;
  /** The tooltip, and the name of a segment that shows only an icon. */
  title?: string;
  disabled?: boolean;
}

export interface SegmentedProps<Value> extends Described {
  label: string;
  value: Value;
  segments: Segment<Value>[];
  /** Whether the palette offers the other segments, which must then be plain text. */
  inPalette?: boolean;
  onChange(value: NoInfer<Value>): void;
}

export function Segmented<Value extends string>({
  label,
  value,
  segments,
  inPalette,
  onChange,
  ...described
}: SegmentedProps<Value>): ReactElement {
  useActions(
    (inPalette ? segments : []).map((segment) => ({
      title: `${label}: ${String(segment.content)}`,
      disabled: segment.disabled || segment.value === value,
      run: () => onChange(segment.value),
    })),
  );
  return (
    <div {...described} className="segmented" role="group" aria-label={label}>
      {segments.map((segment) => (
        <button
          key={segment.value}
          aria-pressed={segment.value === value}
          title={segment.title}
          disabled={segment.disabled}
          onClick={() => onChange(segment.value)}
        >
          {segment.content}
        </button>
      ))}
    </div>
  );
}
