import type { ReactElement } from 'react';
import type { RaceRequest } from '../../protocol/experiment/requests.ts';
import { defaultEntrants } from '../../protocol/schedule/schedule.ts';
import { ExperimentScreen } from '../experiment/ExperimentScreen.tsx';
import { MethodChoices } from '../experiment/MethodChoices.tsx';
import { SeedsField } from '../experiment/SeedsField.tsx';
import { runExperiment } from '../state/screens/experiments.ts';
import { useRace, useSchedule } from '../state/screens/schedule.ts';
import { eachWithSources } from '../state/screens/signal-sources.ts';
import { DistillationSettings } from './DistillationSettings.tsx';
import { PlanSettings, ScheduleModes } from './ScheduleSettings.tsx';

const INVITATION = {
  question: 'Is a schedule worth its time?',
  approach:
    'Winnow trains a small model on each one, beside full training, a fixed random subset and RS2, and measures it on held-out rows as it goes.',
  action: 'Find out',
};

export function RaceScreen(): ReactElement {
  const [{ methods: ticked, seeds }, offered] = [useRace(), useSchedule((state) => state.offered)];
  const wanted = ['rs2', ...(ticked ?? defaultEntrants(offered))];
  const entrants = offered
    .filter(({ id, unavailable }) => wanted.includes(id) && !unavailable)
    .map(({ id }) => id);
  const distiller = offered.find(({ distils, unavailable }) => distils && !unavailable);
  const distils = distiller !== undefined && entrants.includes(distiller.id);
  const request = (): RaceRequest => {
    const { method, ...extent } = useSchedule.getState().settings;
    const parameters = eachWithSources(offered, extent.parameters);
    return { ...extent, parameters, methods: entrants, seeds };
  };
  const settings = (
    <>
      <ScheduleModes />
      <MethodChoices
        offered={offered}
        chosen={entrants}
        always="rs2"
        help={`Full training, fixed random and RS2 always run. Each uses its parameters from Watch.${distiller && !distils ? ` With ${distiller.title}, all distil a low-bit student.` : ''}`}
        onChange={(methods) => useRace.setState({ methods })}
      />
      {distils && <DistillationSettings method={distiller} />}
      <PlanSettings entrants={entrants}>
        <SeedsField value={seeds} onChange={(value) => useRace.setState({ seeds: value })} />
      </PlanSettings>
    </>
  );
  return (
    <ExperimentScreen
      kind="race"
      runTitle="Train and compare"
      invitation={INVITATION}
      settings={settings}
      onRun={() => runExperiment('race', request)}
    />
  );
}
