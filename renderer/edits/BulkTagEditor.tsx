import { useMemo, type ReactElement } from 'react';
import { UNLABELLED } from '../../protocol/dataset/dataset.ts';
import type { LabelSets } from '../../protocol/dataset/tasks.ts';
import { counted } from '../../protocol/words.ts';
import { useSummary } from '../state/dataset/dataset.ts';
import { completions, namesOf } from './class-choices.ts';
import { ChoiceName } from './ClassPicker.tsx';
import type { EditorProps } from './editor-props.ts';
import { countTags, rowsBySet, withTag } from './tag-edits.ts';
import { TypeAhead, type Choice } from './TypeAhead.tsx';

const MOST_CHOICES = 8;

/** Adds one label to many rows, or removes it from them. Where some have it, it offers both. */
export function BulkTagEditor({ rows, caution, onRelabel, ...box }: EditorProps): ReactElement {
  const summary = useSummary();
  const values = summary.values as LabelSets;
  const groups = useMemo(() => rowsBySet(values, rows), [values, rows]);
  const counts = useMemo(() => countTags(values, groups), [values, groups]);

  const choicesFor = (typed: string): Choice[] =>
    (typed ? completions(namesOf(summary.classes), [], typed, MOST_CHOICES / 2) : []).flatMap(
      (choice) => {
        const having = choice.label === undefined ? 0 : counts[choice.label];
        const offer = (verb: 'Add' | 'Remove', count: number): Choice[] => {
          const pick = (): void => onRelabel(withTag(values, groups, choice.name, verb === 'Add'));
          const content = (
            <>
              {choice.label !== undefined && <strong>{verb}</strong>} <ChoiceName {...choice} />
            </>
          );
          const [title, aside] = [`${verb} ${choice.name}`, counted(count, 'row')];
          return count > 0 ? [{ title, content, aside, pick }] : [];
        };
        return [...offer('Add', rows.length - having), ...offer('Remove', having)];
      },
    );
  const bare = groups.get(UNLABELLED)?.length ?? 0;
  const cautions = [
    bare > 0 && `${counted(bare, 'unlabelled row')} would have only the label that you add.`,
    caution,
  ];
  return (
    <TypeAhead {...box} caution={cautions.filter(Boolean).join(' ')} choicesFor={choicesFor} />
  );
}
