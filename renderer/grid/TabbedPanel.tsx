import type { ReactElement, ReactNode } from 'react';
import { Segmented, type SegmentedProps } from '../ui/Segmented.tsx';
import { ClearFilters } from './ClearFilters.tsx';

interface Props<Tab> extends Omit<SegmentedProps<Tab>, 'label'> {
  /** Follows the tabs. */
  tools?: ReactNode;
  /** At the right end of the bar. */
  aside?: ReactNode;
  children: ReactNode;
}

/** The panel below a map: a bar of tabs, and what the open one shows. */
export function TabbedPanel<Tab extends string>(props: Props<Tab>): ReactElement {
  const { tools, aside, children, ...tabs } = props;
  return (
    <section className="grid-panel" aria-label="Rows">
      <div className="row grid-bar">
        <Segmented label="Show" {...tabs} />
        {tools}
        <ClearFilters />
        <span className="spacer" />
        {aside}
      </div>
      {children}
    </section>
  );
}
