import type { ReactElement } from 'react';
import { parseBudgets } from '../../protocol/methods/budget.ts';
import { activeSteps } from '../../protocol/steps/steps.ts';
import { BudgetWarnings } from '../experiment/BudgetWarnings.tsx';
import { MethodChoices } from '../experiment/MethodChoices.tsx';
import { SeedsField } from '../experiment/SeedsField.tsx';
import { SignalsPanel } from '../language/SignalsPanel.tsx';
import { RecordingPanel } from '../recording/RecordingPanel.tsx';
import { useSummary } from '../state/dataset/dataset.ts';
import { comparedMethods, useComparison } from '../state/screens/comparison.ts';
import { useOfferedMethods } from '../state/screens/offered.ts';
import { useRun } from '../state/screens/run.ts';
import { useStepOffer, useSteps } from '../state/screens/steps.ts';
import { useTrainer } from '../state/screens/trainer.ts';
import { Field } from '../ui/Field.tsx';
import { Section } from '../ui/Section.tsx';
import { Segmented } from '../ui/Segmented.tsx';
import { typedNumber, TypedValue } from '../ui/TypedValue.tsx';
import { JudgeChoice, TrainerFields } from './JudgeChoice.tsx';
import { RecipeSummary } from './RecipeSummary.tsx';
import { SubsetChoices } from './SubsetChoices.tsx';
import { useRangeWarnings } from './use-range-warnings.ts';

const DEFAULT_CORRUPTION = 20;

function LearnerChoice(): ReactElement {
  return (
    <Field label="Learner" help="The model that is trained on each subset.">
      <Segmented
        label="Learner"
        value={useComparison((state) => state.learner)}
        segments={[
          { value: 'mlp', content: 'MLP', title: 'A small neural network' },
          { value: 'linear', content: 'Linear', title: 'A linear classifier' },
        ]}
        onChange={(learner) => useComparison.setState({ learner })}
      />
    </Field>
  );
}

function StressTest(): ReactElement {
  const corrupt = useComparison((state) => state.corrupt);
  return (
    <>
      <Field label="Stress test" help="Corrupts labels in a copy, to show who removes them.">
        <input
          type="checkbox"
          checked={corrupt !== null}
          onChange={({ target }) =>
            useComparison.setState({ corrupt: target.checked ? DEFAULT_CORRUPTION : null })
          }
        />
      </Field>
      {corrupt !== null && (
        <Field label="Labels to corrupt" help="From 1% to 90% of the training labels.">
          <TypedValue
            label="Labels to corrupt"
            value={`${corrupt}%`}
            onCommit={(text) => useComparison.setState({ corrupt: typedNumber(text, 1, 90) })}
          />
        </Field>
      )}
    </>
  );
}

function SplitChoice(): ReactElement {
  const [splitBy, { names }, { roles }] = [
    useComparison((state) => state.splitBy),
    useSteps(),
    useSummary(),
  ];
  const unsplittable = [roles.id, roles.text, roles.image, roles.vector, roles.split].flat();
  const offered = names.map(({ name }) => name).filter((name) => !unsplittable.includes(name));
  return (
    <Field label="Split by" help="Also gives the results for each value of a column.">
      <select
        value={splitBy ?? ''}
        onChange={({ target }) => useComparison.setState({ splitBy: target.value || undefined })}
      >
        <option value="">Nothing</option>
        {[...new Set([...offered, splitBy ?? []].flat())].map((name) => (
          <option key={name} value={name}>
            {name}
          </option>
        ))}
      </select>
    </Field>
  );
}

function MethodsAndBudgets(): ReactElement {
  const [{ methods, budgets }, offered] = [useComparison(), useOfferedMethods()];
  const hasSteps = useRun(({ steps }) => activeSteps(steps).length > 0);
  const warnings = useRangeWarnings();
  const unit = useSummary().task === 'detection' ? 'boxes' : 'tokens';
  const setBudgets = (text: string): void => {
    // Refuses what is not a list of budgets.
    parseBudgets(text);
    useComparison.setState({ budgets: text });
  };
  return (
    <>
      <MethodChoices
        offered={offered}
        chosen={methods}
        help={`Each uses its parameters from Select${hasSteps ? ', but not its steps' : ''}.`}
        onChange={(ids) => useComparison.setState({ methods: ids })}
      />
      <Section title="Budgets">
        <Field help={`Shares, counts or ${unit}. Add “own” for the size that a method chooses.`}>
          <TypedValue label="Budgets" value={budgets} onCommit={setBudgets} />
        </Field>
        <BudgetWarnings kind="compare" warnings={warnings} />
      </Section>
    </>
  );
}

export function CompareSettings(): ReactElement {
  const [{ subject = 'methods', seeds }, labelled] = [
    useComparison(),
    useSummary().classes.length > 1,
  ];
  const byTrainer = useTrainer(({ form }) => form.isJudge);
  const compared = comparedMethods(useComparison(), useRun(), useOfferedMethods());
  useStepOffer();
  return (
    <>
      <div className="section compared">
        <Segmented
          label="Compare"
          inPalette
          value={subject}
          segments={[
            { value: 'methods', content: 'Methods' },
            { value: 'recipe', content: 'Recipe from Select' },
          ]}
          onChange={(value) => useComparison.setState({ subject: value })}
        />
      </div>
      {subject === 'recipe' ? <RecipeSummary /> : <MethodsAndBudgets />}
      <SignalsPanel methods={compared} />
      <RecordingPanel />
      <Section title="Judging">
        <JudgeChoice />
        {byTrainer ? <TrainerFields /> : labelled && <LearnerChoice />}
        <SeedsField value={seeds} onChange={(value) => useComparison.setState({ seeds: value })} />
        {!byTrainer && <SplitChoice />}
        {labelled && <StressTest />}
      </Section>
      <SubsetChoices />
    </>
  );
}
