import type { ReactElement } from 'react';
import { Segmented, type SegmentedProps } from './Segmented.tsx';

/** At the head of the settings of a screen that has two faces. */
export function ModeSwitch<Mode extends string>(
  props: Omit<SegmentedProps<Mode>, 'label'>,
): ReactElement {
  return (
    <div className="section">
      <Segmented label="Mode" inPalette {...props} />
    </div>
  );
}
