import { Plus } from 'lucide-react';
import type { ReactElement } from 'react';
import { useLabelWords } from '../labels/label-words.ts';
import { useSummary } from '../state/dataset/dataset.ts';
import { ClassName } from '../ui/ClassName.tsx';
import { formatChance } from '../ui/numbers.ts';
import { choicesByDigit, choicesByName, namesOf, type ClassChoice } from './class-choices.ts';
import type { BoxProps, Guess } from './editor-props.ts';
import { TypeAhead, type Choice } from './TypeAhead.tsx';

interface Props extends BoxProps {
  /** Best first. With more classes than digits, these come first. */
  guesses?: Guess[];
  /** The name may be new. */
  onPick(name: string): void;
}

/** A class that there is, or one that choosing it would make. */
export function ChoiceName({ name, label }: ClassChoice): ReactElement {
  const { one } = useLabelWords();
  if (label !== undefined) return <ClassName label={label} />;
  return (
    <>
      <Plus />{' '}
      <span className="clipped">
        New {one} “{name}”
      </span>
    </>
  );
}

export function chanceOf(guesses: Guess[], label: number | undefined): string {
  const { probability = 0 } = guesses.find((each) => each.label === label) ?? {};
  return probability >= 0.005 ? formatChance(probability) : '';
}

/** Chooses a class by its digit or by typing, or makes a new one. */
export function ClassPicker({ guesses = [], onPick, ...box }: Props): ReactElement {
  const [names, likely] = [namesOf(useSummary().classes), guesses.map(({ label }) => label)];
  const choicesFor = (typed: string): Choice[] =>
    (typed
      ? choicesByName(names, likely, typed)
      : box.brief
        ? []
        : choicesByDigit(names, likely)
    ).map((choice) => ({
      title: `Label as ${choice.name}`,
      content: <ChoiceName {...choice} />,
      digit: choice.digit,
      aside: chanceOf(guesses, choice.label),
      pick: () => onPick(choice.name),
    }));
  return <TypeAhead {...box} choicesFor={choicesFor} />;
}
