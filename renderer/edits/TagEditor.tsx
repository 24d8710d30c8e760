import { Check } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { classesAt, spellSet, type LabelSets } from '../../protocol/dataset/tasks.ts';
import '../labels/labels.css';
import { hasLabel } from '../labels/row-labels.ts';
import { useActions } from '../state/commands/actions.ts';
import { useSummary } from '../state/dataset/dataset.ts';
import { ActionButton } from '../ui/ActionButton.tsx';
import { ClassName } from '../ui/ClassName.tsx';
import { choicesByDigit, completions, namesOf, type ClassChoice } from './class-choices.ts';
import { chanceOf, ChoiceName } from './ClassPicker.tsx';
import { givenTo, type EditorProps } from './editor-props.ts';
import './tags.css';
import { TypeAhead, type Choice } from './TypeAhead.tsx';

/** Toggles the labels of one row. Nothing is saved until the curator confirms them. */
export function TagEditor({ rows, guesses = [], onRelabel, ...box }: EditorProps): ReactElement {
  const [summary, [row], { disabled, holdsFocus }] = [useSummary(), rows, box];
  const { classes, values } = summary;
  const [names, own] = [namesOf(classes), classesAt(values as LabelSets, row)];
  // As changes to the row's labels, so that they outlast an answer from the engine or an undo.
  const [toggled, setToggled] = useState<ReadonlyMap<string, boolean>>(new Map());
  const saved = own.map((label) => names[label]);
  const isOn = (name: string): boolean => toggled.get(name) ?? saved.includes(name);
  const toggle = (name: string): void =>
    setToggled((now) => new Map(now).set(name, !(now.get(name) ?? saved.includes(name))));

  // Fixed while the row shows, so that no digit changes its meaning under the curator's finger.
  const [order] = useState(() => {
    const commonest = [...names.keys()].sort((a, b) => classes[b].count - classes[a].count);
    return [...new Set([...guesses.map(({ label }) => label), ...own, ...commonest])];
  });
  const likely = order.filter((label) => label < names.length);
  const keyed = choicesByDigit(names, likely);
  const others = [...new Set([...saved, ...toggled.keys()])]
    .filter((name) => !keyed.some((choice) => choice.name === name))
    .map((name): ClassChoice => ({ name, label: names.indexOf(name) }));
  const shown = [...keyed, ...others];
  const draft = shown.map(({ name }) => name).filter(isOn);
  useActions(
    keyed.map(({ name, digit }) => ({
      title: `${isOn(name) ? 'Remove' : 'Add'} the label ${name}`,
      keys: digit ? [digit] : undefined,
      run(): void {
        // A button that was clicked before would take the Enter that is meant to save.
        if (document.activeElement instanceof HTMLButtonElement) document.activeElement.blur();
        toggle(name);
      },
    })),
  );

  const save = (labels: string[]): void => {
    setToggled(new Map());
    onRelabel(givenTo(rows, spellSet(labels)));
  };
  const isChanged = spellSet(draft) !== spellSet(saved);
  const confirm = {
    title: isChanged || !hasLabel(summary, row) ? 'Save labels' : 'Confirm as is',
    keys: ['Enter'],
    // One Enter too many must not say of the next row that no label applies.
    disabled: disabled || (draft.length === 0 && !hasLabel(summary, row)),
    run: () => save(draft),
  };
  const none = { title: 'None applies', keys: ['X'], disabled, run: () => save([]) };
  const choicesFor = (typed: string): Choice[] =>
    (typed ? completions(names, likely, typed) : []).map((choice) => ({
      title: choice.name,
      content: <ChoiceName {...choice} />,
      aside: isOn(choice.name) ? 'remove' : 'add',
      pick: () => toggle(choice.name),
    }));
  return (
    <div className="stack tag-editor">
      <div className="tags wrapped" role="group" aria-label="Labels of this row">
        {shown.map(({ name, label = -1, digit }) => (
          <button
            key={name}
            className="tag"
            aria-pressed={isOn(name)}
            // A clicked button would keep Enter for itself.
            onMouseDown={(event) => event.preventDefault()}
            onClick={() => toggle(name)}
          >
            {digit && !holdsFocus && <kbd aria-hidden>{digit}</kbd>}
            {label < 0 ? <span className="clipped">{name}</span> : <ClassName label={label} />}
            {chanceOf(guesses, label) && (
              <span className="muted numeric">{chanceOf(guesses, label)}</span>
            )}
            <Check />
          </button>
        ))}
      </div>
      <TypeAhead
        {...box}
        brief
        autoFocus={false}
        disabled={false}
        choicesFor={choicesFor}
        onDone={() => confirm.disabled || confirm.run()}
      />
      <div className="row verdicts" onMouseDown={(event) => event.preventDefault()}>
        <ActionButton primary={isChanged} action={confirm} />
        <ActionButton bare={holdsFocus} action={none} />
      </div>
    </div>
  );
}
