import { Hand, Lasso } from 'lucide-react';
import type { ReactElement } from 'react';
import { Segmented } from '../ui/Segmented.tsx';

export type Tool = 'pan' | 'lasso';

/** What a drag among the points does. */
export function ToolChoice({
  tool,
  onChange,
}: {
  tool: Tool;
  onChange(tool: Tool): void;
}): ReactElement {
  return (
    <Segmented
      label="Tool"
      value={tool}
      onChange={onChange}
      segments={[
        { value: 'pan', content: <Hand />, title: 'Pan' },
        { value: 'lasso', content: <Lasso />, title: 'Lasso (or hold Shift)' },
      ]}
    />
  );
}
