import type { ReactElement } from 'react';
import { hasVariedLabels } from '../labels/row-labels.ts';
import { useSummary } from '../state/dataset/dataset.ts';
import { useLabelling } from '../state/screens/labelling.ts';
import { ModeSwitch } from '../ui/ModeSwitch.tsx';

export function LabelModes({ mode }: { mode: 'label' | 'simulate' }): ReactElement | null {
  const summary = useSummary();
  // Boxes cannot be hidden and bought back, since a picture's features are made from them.
  if (summary.task === 'detection') return null;
  const isBare = !hasVariedLabels(summary);
  const simulating = isBare ? 'It needs labels to hide' : 'Measure which method would have paid';
  return (
    <ModeSwitch
      value={mode}
      segments={[
        { value: 'label', content: 'Label rows', title: 'Give labels to the rows that lack one' },
        { value: 'simulate', content: 'Simulate', title: simulating, disabled: isBare },
      ]}
      onChange={(value) => useLabelling.setState({ mode: value })}
    />
  );
}
