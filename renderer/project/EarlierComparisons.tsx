import type { ReactElement } from 'react';
import { ALL_ROWS } from '../../protocol/comparison.ts';
import type { SavedComparison } from '../../protocol/project.ts';
import { counted } from '../../protocol/words.ts';
import { deleteComparison, showComparison, useComparison } from '../state/comparison.ts';
import { useProject } from '../state/project.ts';
import { Section } from '../ui/Section.tsx';
import { Entry } from './Entry.tsx';
import { describeTime } from './words.ts';

function nameOf({ setting }: SavedComparison): string {
  const compared = setting.methods.filter(({ id }) => id !== ALL_ROWS && id !== 'random');
  return compared.map(({ title }) => title).join(', ') || 'Random';
}

function factsOf({ setting: { request }, savedAt }: SavedComparison): string {
  const stress = request.corrupt ? [`${request.corrupt}% corrupted`] : [];
  return [describeTime(savedAt), counted(request.budgets.length, 'budget'), ...stress].join(' · ');
}

export function EarlierComparisons(): ReactElement | null {
  const comparisons = useProject((state) => state.project?.comparisons) ?? [];
  const shown = useComparison((state) => state.shown);
  if (comparisons.length === 0) return null;
  return (
    <Section title="Saved comparisons">
      <ul className="entries">
        {comparisons.toReversed().map((saved) => (
          <Entry
            key={saved.id}
            name={nameOf(saved)}
            facts={factsOf(saved)}
            hint={nameOf(saved)}
            current={saved.id === shown}
            onChoose={() => saved.id === shown || showComparison(saved)}
            removal={{
              title: `Delete the comparison of ${nameOf(saved)}`,
              run: () => confirm('Delete this comparison?') && deleteComparison(saved.id),
            }}
          />
        ))}
      </ul>
    </Section>
  );
}
