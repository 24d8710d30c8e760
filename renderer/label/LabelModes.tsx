import type { ReactElement } from 'react';
import { hasVariedLabels } from '../labels/row-labels.ts';
import { useSummary } from '../state/dataset/dataset.ts';
import { useLabelling } from '../state/screens/labelling.ts';
import { ModeSwitch } from '../ui/ModeSwitch.tsx';

export function LabelModes({ mode }: { mode: 'label' | 'simulate' }): ReactElement {
  const isBare = !hasVariedLabels(useSummary());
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
