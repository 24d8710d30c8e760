import type { ReactElement, ReactNode } from 'react';
import { budgetRows, formatBudget, parseBudget } from '../../protocol/methods/budget.ts';
import { budgetWarnings, spendingOf } from '../../protocol/methods/intended-budgets.ts';
import { needsOneClass } from '../../protocol/methods/task-words.ts';
import { LARGEST_BATCH, MOST_EPOCHS } from '../../protocol/schedule/schedule.ts';
import { BudgetWarnings } from '../experiment/BudgetWarnings.tsx';
import { MethodNotes } from '../method/MethodNotes.tsx';
import { ParameterForm } from '../method/ParameterForm.tsx';
import { Unavailable } from '../method/Unavailable.tsx';
import { useSummary } from '../state/dataset/dataset.ts';
import { changeSettings, useSchedule } from '../state/screens/schedule.ts';
import { CountField } from '../ui/CountField.tsx';
import { Field } from '../ui/Field.tsx';
import { ModeSwitch } from '../ui/ModeSwitch.tsx';
import { Warnings } from '../ui/Notice.tsx';
import { Section } from '../ui/Section.tsx';
import { TypedValue } from '../ui/TypedValue.tsx';

/** A race is judged by accuracy, so other tasks can only watch. */
export function useScheduleMode(): 'play' | 'measure' {
  const [mode, { values }] = [useSchedule((state) => state.mode), useSummary()];
  return values ? 'play' : mode;
}

export function ScheduleModes(): ReactElement {
  const { task, values } = useSummary();
  const racing = values ? `A race ${needsOneClass(task)}` : 'Train on several, and compare them';
  return (
    <ModeSwitch
      value={useScheduleMode()}
      segments={[
        { value: 'play', content: 'Watch', title: 'Make one schedule, and play it on the map' },
        { value: 'measure', content: 'Measure', title: racing, disabled: !!values },
      ]}
      onChange={(mode) => useSchedule.setState({ mode, playing: false })}
    />
  );
}

export function MethodSettings(): ReactElement {
  const [offered, { method: id, parameters, seed }] = [
    useSchedule((state) => state.offered),
    useSchedule((state) => state.settings),
  ];
  const chosen = offered.find((method) => method.id === id);
  return (
    <Section title="Method">
      <div className="choices">
        {offered.map((method) => (
          <button
            key={method.id}
            aria-pressed={method === chosen}
            disabled={method.unavailable !== null}
            title={method.unavailable ?? method.summary}
            onClick={({ currentTarget, detail: clicks }) => {
              if (method !== chosen) changeSettings({ method: method.id });
              // After a click, Space should play the schedule and not press this again.
              if (clicks > 0) currentTarget.blur();
            }}
          >
            {method.title}
          </button>
        ))}
      </div>
      <Unavailable methods={offered} />
      {chosen && (
        <>
          <MethodNotes method={chosen} />
          <ParameterForm
            method={chosen}
            given={parameters[id] ?? {}}
            onChange={(given) => changeSettings({ parameters: { ...parameters, [id]: given } })}
            seed={{ value: seed, onChange: (value) => changeSettings({ seed: value }) }}
          />
        </>
      )}
    </Section>
  );
}

interface PlanProps {
  /** The methods of a race. Without them, the plan is for the chosen method. */
  entrants?: string[];
  children?: ReactNode;
}

export function PlanSettings({ entrants, children }: PlanProps): ReactElement {
  const [{ method, budget, epochs, batchSize }, offered, { splits }] = [
    useSchedule((state) => state.settings),
    useSchedule((state) => state.offered),
    useSummary(),
  ];
  const warnings = offered
    .filter(({ id }) => (entrants ?? [method]).includes(id))
    .flatMap((each) => budgetWarnings(each, spendingOf(budget, splits.train)));
  const setBudget = (text: string): void => {
    const typed = parseBudget(text);
    // Refuses a count that the dataset cannot meet.
    budgetRows(typed, splits.train);
    changeSettings({ budget: typed });
  };
  return (
    <Section title="Budget">
      <Field
        label="Rows in an epoch"
        help="A share or a count. It saves steps, not rows: over the epochs, all may be used."
      >
        <TypedValue
          label="Rows in an epoch"
          value={formatBudget(budget)}
          placeholder="600 or 5%"
          onCommit={setBudget}
        />
      </Field>
      {entrants ? (
        <BudgetWarnings kind="race" warnings={warnings} />
      ) : (
        <Warnings warnings={warnings} />
      )}
      <CountField
        label="Epochs"
        help="How many such passes training makes."
        value={epochs}
        max={MOST_EPOCHS}
        onChange={(value) => changeSettings({ epochs: value })}
      />
      <CountField
        label="Rows in a batch"
        help="For one gradient step, as in your own loop."
        value={batchSize}
        max={LARGEST_BATCH}
        onChange={(value) => changeSettings({ batchSize: value })}
      />
      {children}
    </Section>
  );
}
