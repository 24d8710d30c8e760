import { useState, type PointerEvent, type ReactElement } from 'react';
import { ClassesPanel } from '../classes/ClassesPanel.tsx';
import { GridPanel } from '../grid/GridPanel.tsx';
import { MapPanel } from '../map/MapPanel.tsx';
import { BudgetPanel } from '../method/BudgetPanel.tsx';
import { MethodPanel } from '../method/MethodPanel.tsx';
import { MethodView } from '../method/MethodView.tsx';
import { ParametersPanel } from '../method/ParametersPanel.tsx';
import '../method/method.css';
import { ScoresPanel } from '../scores/ScoresPanel.tsx';
import { followDrag } from '../ui/drag.ts';
import { clamp } from '../ui/numbers.ts';
import { sliderAttributes } from '../ui/slider.ts';

/** The map above the grid, with a divider to drag. */
function Centre(): ReactElement {
  const [gridPercent, setGridPercent] = useState(34);
  const resize = (percent: number): void => setGridPercent(clamp(percent, 10, 80));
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
      <MapPanel />
      <div
        className="splitter"
        onPointerDown={press}
        {...sliderAttributes(slider)}
        role="separator"
      />
      <div style={{ height: `${gridPercent}%` }}>
        <GridPanel />
      </div>
    </div>
  );
}

export function Workspace(): ReactElement {
  return (
    <main className="workspace">
      <aside aria-label="Settings">
        <MethodPanel />
        <BudgetPanel />
        <ParametersPanel />
        <ClassesPanel />
      </aside>
      <Centre />
      <aside aria-label="Evidence">
        <MethodView />
        <ScoresPanel />
      </aside>
    </main>
  );
}
