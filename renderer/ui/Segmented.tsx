import type { ReactElement, ReactNode } from 'react';

export interface Segment<Value> {
  value: Value;
  content: ReactNode;
  /** The tooltip, and the name of a segment that shows only an icon. */
  title?: string;
  disabled?: boolean;
}

interface Props<Value> {
  label: string;
  value: Value;
  segments: Segment<Value>[];
  onChange(value: NoInfer<Value>): void;
}

export function Segmented<Value extends string>({
  label,
  value,
  segments,
  onChange,
}: Props<Value>): ReactElement {
  return (
    <div className="segmented" role="group" aria-label={label}>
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
