import type { ReactElement } from 'react';
import { ALL_ROWS } from '../../protocol/experiment/experiment.ts';
import { experimentKinds } from '../../protocol/experiment/kinds.ts';
import type { ExperimentKind } from '../../protocol/experiment/requests.ts';
import { finishedSeeds } from '../../protocol/experiment/standings.ts';
import type { SavedExperiment } from '../../protocol/project/project.ts';
import { activeSteps } from '../../protocol/steps/steps.ts';
import { counted } from '../../protocol/words.ts';
import { Entry } from '../project/Entry.tsx';
import { describeTime } from '../project/words.ts';
import { useProject } from '../state/project/project.ts';
import { deleteExperiment, look, useExperiments } from '../state/screens/experiments.ts';
import { Section } from '../ui/Section.tsx';

function nameOf({ setting }: SavedExperiment): string {
  if (setting.kind === 'compress')
    return `${setting.request.model?.path.replace(/.*[/\\]/, '') ?? 'The proxy'} at ${setting.budget}`;
  const compared = setting.methods.filter(
    ({ id, off }) => id !== ALL_ROWS && id !== 'random' && !off,
  );
  return compared.map(({ title }) => title).join(', ') || 'Random';
}

function factsOf({ setting, trials, savedAt }: SavedExperiment): string {
  const [{ kind, request }, seeds] = [setting, finishedSeeds({ setting, trials }).length];
  const facts = [
    describeTime(savedAt),
    setting.trainer && (setting.trainer.title || 'your trainer'),
    setting.student && `${setting.student.bits}-bit student`,
    kind === 'compare' && request.budgets.length > 0 && counted(request.budgets.length, 'budget'),
    kind === 'compare' &&
      request.recipes &&
      counted(activeSteps(request.recipes[0]?.steps).length, 'step'),
    kind === 'compare' && request.corrupt && `${request.corrupt}% corrupted`,
    seeds < request.seeds ? 'unfinished' : kind !== 'compare' && counted(seeds, 'seed'),
  ];
  return facts.filter(Boolean).join(' · ');
}

export function SavedExperiments({ kind }: { kind: ExperimentKind }): ReactElement | null {
  const all = useProject((state) => state.project?.comparisons) ?? [];
  const [shown, { noun }] = [useExperiments((state) => state[kind].shown), experimentKinds[kind]];
  const own = all.filter(({ setting }) => setting.kind === kind);
  if (own.length === 0) return null;
  return (
    <Section title={`Saved ${noun}s`}>
      <ul className="entries">
        {own.toReversed().map((saved) => (
          <Entry
            key={saved.id}
            name={nameOf(saved)}
            facts={factsOf(saved)}
            hint={nameOf(saved)}
            current={saved.id === shown}
            onChoose={() => look(kind, { shown: saved.id })}
            removal={{
              title: `Delete the ${noun} of ${nameOf(saved)}`,
              run: () => confirm(`Delete this ${noun}?`) && deleteExperiment(saved),
            }}
          />
        ))}
      </ul>
    </Section>
  );
}
