import { useDeferredValue, type ReactElement } from 'react';
import { ViewSwitch } from '../boxes/ViewSwitch.tsx';
import { MapAndCartography } from '../cartography/MapAndCartography.tsx';
import { ClassesPanel } from '../classes/ClassesPanel.tsx';
import { Workspace } from '../frame/Workspace.tsx';
import { GridPanel } from '../grid/GridPanel.tsx';
import { SignalsPanel } from '../language/SignalsPanel.tsx';
import { BudgetPanel, CleanedPanel } from '../method/BudgetPanel.tsx';
import '../method/method.css';
import { MethodPanel } from '../method/MethodPanel.tsx';
import { MethodView } from '../method/MethodView.tsx';
import { ParameterForm } from '../method/ParameterForm.tsx';
import { RunsPanel } from '../project/RunsPanel.tsx';
import { RecordingOffer, RecordingPanel } from '../recording/RecordingPanel.tsx';
import { ScoresPanel } from '../scores/ScoresPanel.tsx';
import { ShiftsPanel } from '../shifts/ShiftsPanel.tsx';
import { choose, givenValues, useRun } from '../state/screens/run.ts';
import { useChosenStep } from '../state/screens/steps.ts';
import { useBrush, useKept } from '../state/view/masks.ts';
import { useStepRows } from '../state/view/step-rows.ts';
import { FunnelPanel } from '../steps/FunnelPanel.tsx';
import { StepPanel } from '../steps/StepPanel.tsx';

function ParametersPanel(): ReactElement | null {
  const [{ method, selects, parameters, seed }, given] = [useRun(), useRun(givenValues)];
  if (!method) return null;
  return (
    <div className="section">
      <ParameterForm
        method={{ ...method, parameters: selects ? method.parameters : {} }}
        given={given}
        onChange={(values) => choose({ parameters: { ...parameters, [method.id]: values } })}
        seed={{ value: seed, onChange: (value) => choose({ seed: value }) }}
      />
    </div>
  );
}

/** The chosen step's rows, or else the kept ones. */
function SelectMap(): ReactElement {
  const [hasStep, kept] = [useChosenStep() !== null, useKept()];
  // A step's count is shown first, since painting a large map takes longer than answering it.
  const ofStep = useDeferredValue(useStepRows());
  return (
    <MapAndCartography
      picked={hasStep ? ofStep : kept}
      names={hasStep ? ['This step', 'Other rows'] : ['Kept', 'Dropped']}
    />
  );
}

function Evidence(): ReactElement {
  const [steps, at, brush] = [useRun((run) => run.steps), useChosenStep(), useBrush()];
  return (
    <>
      {at === null ? <MethodView /> : <StepPanel step={steps[at]} at={at} />}
      <ShiftsPanel />
      {/* The method's histogram would cover a step's own, but a brush has to stay in reach. */}
      {(at === null || brush) && <ScoresPanel />}
    </>
  );
}

export function SelectScreen(): ReactElement {
  const [selects, method] = [useRun((run) => run.selects), useRun((run) => run.method)];
  return (
    <Workspace
      settings={
        <>
          <ViewSwitch />
          <FunnelPanel />
          <RecordingPanel />
          {selects && <MethodPanel />}
          {selects && method && <SignalsPanel methods={[method]} />}
          {selects ? <BudgetPanel /> : <CleanedPanel />}
          <ParametersPanel />
          <RecordingOffer />
          <RunsPanel />
          <ClassesPanel />
        </>
      }
      map={<SelectMap />}
      below={<GridPanel />}
      sideName="Evidence"
      side={<Evidence />}
    />
  );
}
