import type { ReactElement } from 'react';
import { RS2 } from '../../protocol/race-standings.ts';
import { MeasureScreen } from '../measure/MeasureScreen.tsx';
import { MethodChoices } from '../measure/MethodChoices.tsx';
import { SeedsField } from '../measure/SeedsField.tsx';
import { runRace, useEntrants, useRace } from '../state/race.ts';
import { useSchedule } from '../state/schedule.ts';
import { RaceResults } from './RaceResults.tsx';
import { PlanSettings, ScheduleModes } from './ScheduleSettings.tsx';

const INVITATION = {
  question: 'Is a schedule worth its time?',
  approach:
    'Winnow trains a small model on each one, beside full training, a fixed random subset and RS2, and measures it on held-out rows as it goes.',
  action: 'Find out',
};

export function RaceScreen(): ReactElement {
  const [{ seeds, run, failure }, entrants] = [useRace(), useEntrants()];
  const offered = useSchedule((state) => state.offered);
  const settings = (
    <>
      <ScheduleModes />
      <MethodChoices
        offered={offered}
        chosen={entrants}
        always={RS2}
        help="Full training, fixed random and RS2 always run. Each uses its parameters from Watch."
        onChange={(methods) => useRace.setState({ methods })}
      />
      <PlanSettings>
        <SeedsField value={seeds} onChange={(value) => useRace.setState({ seeds: value })} />
      </PlanSettings>
    </>
  );
  return (
    <MeasureScreen
      kind="race"
      what="comparison"
      runTitle="Train and compare"
      invitation={INVITATION}
      settings={settings}
      failure={failure}
      edits={run?.edits}
      onRun={() => runRace(entrants)}
    >
      {run && <RaceResults race={run.race} request={run.request} />}
    </MeasureScreen>
  );
}
