import type { ReactElement } from 'react';
import { ClassesPanel } from '../classes/ClassesPanel.tsx';
import { Workspace } from '../frame/Workspace.tsx';
import { GridPanel } from '../grid/GridPanel.tsx';
import { SignalsPanel } from '../language/SignalsPanel.tsx';
import { MapPanel } from '../map/MapPanel.tsx';
import { BudgetPanel } from '../method/BudgetPanel.tsx';
import '../method/method.css';
import { MethodPanel } from '../method/MethodPanel.tsx';
import { MethodView } from '../method/MethodView.tsx';
import { ParameterForm } from '../method/ParameterForm.tsx';
import { RunsPanel } from '../project/RunsPanel.tsx';
import { ScoresPanel } from '../scores/ScoresPanel.tsx';
import { choose, givenValues, useRun } from '../state/screens/run.ts';
import { useKept } from '../state/view/masks.ts';

function ParametersPanel(): ReactElement | null {
  const [{ method, parameters, seed }, given] = [useRun(), useRun(givenValues)];
  if (!method) return null;
  // The signals have a panel of their own.
  const { signals, ...declared } = method.parameters;
  return (
    <div className="section">
      <ParameterForm
        method={{ ...method, parameters: declared }}
        given={given}
        onChange={(values) => choose({ parameters: { ...parameters, [method.id]: values } })}
        seed={{ value: seed, onChange: (value) => choose({ seed: value }) }}
      />
    </div>
  );
}

export function SelectScreen(): ReactElement {
  return (
    <Workspace
      settings={
        <>
          <MethodPanel />
          <SignalsPanel />
          <BudgetPanel />
          <ParametersPanel />
          <RunsPanel />
          <ClassesPanel />
        </>
      }
      map={<MapPanel picked={useKept()} names={['Kept', 'Dropped']} />}
      below={<GridPanel />}
      sideName="Evidence"
      side={
        <>
          <MethodView />
          <ScoresPanel />
        </>
      }
    />
  );
}
