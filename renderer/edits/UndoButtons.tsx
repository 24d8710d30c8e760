import { Redo2, Undo2 } from 'lucide-react';
import type { ReactElement } from 'react';
import { useSummary } from '../state/dataset/dataset.ts';
import { takeStep } from '../state/dataset/edits.ts';
import { ActionButton } from '../ui/ActionButton.tsx';

const steps = [
  { step: 'undo', title: 'Undo', keys: ['Mod+Z'], Icon: Undo2 },
  { step: 'redo', title: 'Redo', keys: ['Mod+Shift+Z', 'Mod+Y'], Icon: Redo2 },
] as const;

export function UndoButtons(): ReactElement[] {
  const { edits } = useSummary();
  return steps.map(({ step, title, keys, Icon }) => (
    <ActionButton
      key={step}
      icon={<Icon />}
      action={{
        title: edits[step] ? `${title}: ${edits[step]}` : title,
        keys: [...keys],
        group: 'General',
        disabled: edits[step] === null,
        run: () => void takeStep(step),
      }}
    />
  ));
}
