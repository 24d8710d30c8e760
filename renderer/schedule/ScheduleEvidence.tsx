import { useMemo, type ReactElement } from 'react';
import { isBudgetWarning } from '../../protocol/methods/intended-budgets.ts';
import { reachOf } from '../../protocol/schedule/visits.ts';
import { formatCount } from '../../protocol/words.ts';
import { Findings } from '../method/Findings.tsx';
import { ScoresPanel } from '../scores/ScoresPanel.tsx';
import { runSchedule, useSchedule, type MadeSchedule } from '../state/screens/schedule.ts';
import { Figures } from '../ui/Figures.tsx';
import { JobProgress, useJob } from '../ui/JobProgress.tsx';
import { Notice } from '../ui/Notice.tsx';
import { formatShare } from '../ui/numbers.ts';
import { Section } from '../ui/Section.tsx';
import { Stale } from '../ui/Stale.tsx';

function Made({ made: { schedule, edits } }: { made: MadeSchedule }): ReactElement {
  const { used, available, mostVisits } = useMemo(() => reachOf(schedule), [schedule]);
  const method = useSchedule(({ offered }) => offered.find(({ id }) => id === schedule.method));
  const warnings = schedule.warnings.filter((warning) => !isBudgetWarning(method, warning));
  const figures = {
    Steps: formatCount(schedule.learningRates.length),
    'Rows used': formatCount(used),
    'Of all rows': formatShare(used / available),
    'Most visits': formatCount(mostVisits),
  };
  return (
    <>
      <Section title="This schedule">
        <Stale what="schedule" edits={edits} onUpdate={() => void runSchedule()} />
        <Figures figures={Object.entries(figures).map(([name, value]) => ({ name, value }))} />
        <Findings {...schedule} warnings={warnings} />
      </Section>
      <ScoresPanel />
    </>
  );
}

export function ScheduleEvidence(): ReactElement {
  const [made, failure, job] = [
    useSchedule((state) => state.made),
    useSchedule((state) => state.failure),
    useJob('schedule'),
  ];
  if (made) return <Made made={made} />;
  return (
    <div className="placeholder">
      {failure && <Notice error>{failure}</Notice>}
      {job ? (
        <JobProgress job={job} />
      ) : (
        <button className="button" onClick={() => void runSchedule()}>
          Make the schedule
        </button>
      )}
    </div>
  );
}
