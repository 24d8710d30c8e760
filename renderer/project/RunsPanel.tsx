import type { ReactElement } from 'react';
import { describeLimit } from '../../protocol/methods/limits.ts';
import type { SavedRun } from '../../protocol/project/project.ts';
import { activeSteps } from '../../protocol/steps/steps.ts';
import { counted } from '../../protocol/words.ts';
import { useActions } from '../state/commands/actions.ts';
import { fileName } from '../state/dataset/attachments.ts';
import { useSummary } from '../state/dataset/dataset.ts';
import { changeWork, useProject } from '../state/project/project.ts';
import { isSameRun, returnTo, saveRun } from '../state/project/saved-runs.ts';
import { useRun } from '../state/screens/run.ts';
import { Section } from '../ui/Section.tsx';
import { Entry } from './Entry.tsx';
import { describeTime } from './words.ts';

/** What tells a run from another with the same method and budget. */
function particularsOf({ run }: SavedRun): string[] {
  const [{ parameters = {}, limits = [], seed, pins }, steps] = [run, activeSteps(run.steps)];
  const settings = Object.entries(parameters).map(([name, value]) =>
    Array.isArray(value) ? name : `${name} ${fileName(String(value))}`,
  );
  if (steps.length > 0) settings.unshift(counted(steps.length, 'step'));
  settings.push(...limits.map(describeLimit));
  if (seed) settings.push(`seed ${seed}`);
  if (pins) settings.push(counted(pins.in.length + pins.out.length, 'pin'));
  return settings;
}

export function RunsPanel(): ReactElement {
  const runs = useProject((state) => state.project?.runs) ?? [];
  const [shown, { edits }] = [
    useRun((run) => (run.answered ? run.selection?.run : undefined)),
    useSummary(),
  ];
  const isShown = (saved: SavedRun): boolean =>
    shown !== undefined && saved.edits === edits.key && isSameRun(saved.run, shown);
  const save = {
    title: 'Save this run',
    keys: ['Mod+S'],
    disabled: !shown || runs.some(isShown),
    run: saveRun,
  };
  useActions([
    save,
    ...runs.map((each) => ({ title: `Return to ${each.name}`, run: () => returnTo(each) })),
  ]);
  return (
    <Section
      title="Runs"
      aside={
        <button className="link" disabled={save.disabled} onClick={save.run}>
          {save.title}
        </button>
      }
    >
      {runs.length === 0 ? (
        <p className="muted small">Selections that you save or export are listed here.</p>
      ) : (
        <ul className="entries">
          {runs.toReversed().map((saved) => {
            const age = saved.edits === edits.key ? [] : ['before later changes'];
            const facts = [counted(saved.rows, 'row'), ...age, ...particularsOf(saved)].join(' · ');
            return (
              <Entry
                key={saved.id}
                name={saved.name}
                facts={facts}
                hint={`${describeTime(saved.savedAt)} · ${facts}`}
                current={isShown(saved)}
                onChoose={() => returnTo(saved)}
                removal={{
                  title: `Delete the run ${saved.name}`,
                  run: () => changeWork({ removed: [saved.id] }),
                }}
              />
            );
          })}
        </ul>
      )}
    </Section>
  );
}
