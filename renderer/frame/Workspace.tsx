import type { PointerEvent, ReactElement, ReactNode } from 'react';
import { useDivider } from '../state/view/divider.ts';
import { followDrag } from '../ui/drag.ts';
import { ErrorBoundary } from '../ui/ErrorBoundary.tsx';
import { clamp } from '../ui/numbers.ts';
import { sliderAttributes } from '../ui/slider.ts';
import './workspace.css';

interface Props {
  settings: ReactNode;
  map: ReactNode;
  below: ReactNode;
  /** The right-hand panel, and its name. */
  side: ReactNode;
  sideName: string;
  /** For a panel that shows a row in full. */
  wide?: boolean;
}

/** The map above the grid, with a divider to drag. */
function Centre({ map, below }: Props): ReactElement {
  const { gridPercent } = useDivider();
  const resize = (percent: number): void =>
    useDivider.setState({ gridPercent: clamp(percent, 10, 80) });
  const press = (event: PointerEvent<HTMLElement>): void => {
    const divider = event.currentTarget;
    const { bottom, height } = (divider.parentElement as HTMLElement).getBoundingClientRect();
    followDrag(event, ({ y }) =>
      resize((100 * (bottom - divider.getBoundingClientRect().top - y)) / height),
    );
  };
  const slider = {
    label: 'Height of the grid',
    value: gridPercent,
    max: 100,
    step: 4,
    onChange: resize,
  };
  return (
    <div className="centre">
      <ErrorBoundary>{map}</ErrorBoundary>
      <div
        className="splitter"
        onPointerDown={press}
        {...sliderAttributes(slider)}
        role="separator"
      />
      <div style={{ height: `${gridPercent}%` }}>
        <ErrorBoundary>{below}</ErrorBoundary>
      </div>
    </div>
  );
}

export function Workspace(props: Props): ReactElement {
  return (
    <main className={props.wide ? 'workspace wide' : 'workspace'}>
      <aside aria-label="Settings">
        <ErrorBoundary>{props.settings}</ErrorBoundary>
      </aside>
      <Centre {...props} />
      <aside aria-label={props.sideName}>
        <ErrorBoundary>{props.side}</ErrorBoundary>
      </aside>
    </main>
  );
}
