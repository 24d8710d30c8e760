import type { ReactElement, ReactNode } from 'react';
import { Segmented } from '../ui/Segmented.tsx';

interface Props<View> {
  /** Each is its own title. */
  views: readonly View[];
  value: View;
  onChange(view: NoInfer<View>): void;
  /** At the right end. */
  children?: ReactNode;
}

/** Switches between the views of a result. */
export function ViewBar<View extends string>({
  views,
  children,
  ...choice
}: Props<View>): ReactElement {
  const segments = views.map((value) => ({ value, content: value }));
  return (
    <div className="row view-bar">
      <Segmented label="View" inPalette segments={segments} {...choice} />
      <span className="spacer" />
      {children}
    </div>
  );
}
