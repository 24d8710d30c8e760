import type { ReactElement } from 'react';
import { parseWeightBudget, prunerTitles, variants } from '../../protocol/methods/compression.ts';
import { budgetWarnings, spendingOf } from '../../protocol/methods/intended-budgets.ts';
import type { MethodInfo } from '../../protocol/methods/method.ts';
import { BudgetWarnings } from '../experiment/BudgetWarnings.tsx';
import { SeedsField } from '../experiment/SeedsField.tsx';
import { MethodNotes } from '../method/MethodNotes.tsx';
import { ParameterForm } from '../method/ParameterForm.tsx';
import { refine, useCompression } from '../state/screens/compression.ts';
import { Field } from '../ui/Field.tsx';
import { Section } from '../ui/Section.tsx';
import { TypedValue } from '../ui/TypedValue.tsx';
import { SourceChoice } from './SourceChoice.tsx';

const hints = {
  plain: 'one draw',
  neurons: 'no dead neurons',
  amplified: 'best of several draws',
  magnitude: 'largest weights',
};

function MethodSettings({ method }: { method: MethodInfo }): ReactElement {
  const { variant, ...parameters } = method.parameters;
  return (
    <Section title={method.title}>
      <MethodNotes method={method} />
      <ParameterForm
        method={{ ...method, parameters }}
        given={useCompression((state) => state.parameters)}
        onChange={(given) => useCompression.setState({ parameters: given })}
      />
    </Section>
  );
}

export function CompressSettings(): ReactElement {
  const { pruner, budget, seeds, method } = useCompression();
  // What share a count is, only the result can say.
  const spending = spendingOf(parseWeightBudget(budget), undefined);
  const warnings = method && pruner !== 'magnitude' ? budgetWarnings(method, spending) : [];
  const setBudget = (text: string): void => {
    // Refuses what is not a budget.
    parseWeightBudget(text);
    refine({ budget: text });
  };
  return (
    <>
      <SourceChoice />
      <Section title="Budget">
        <Field label="Weights to keep" help="A share of all the weights, or a count.">
          <TypedValue label="Weights to keep" value={budget} onCommit={setBudget} />
        </Field>
        <BudgetWarnings kind="compress" warnings={warnings} />
        <SeedsField value={seeds} onChange={(value) => useCompression.setState({ seeds: value })} />
      </Section>
      <Section title="Variant">
        {[...variants, 'magnitude' as const].map((id) => (
          <label key={id} className="row">
            <input
              type="radio"
              name="pruner"
              aria-description={hints[id]}
              checked={id === pruner}
              onChange={() => refine({ pruner: id })}
            />
            <span className="spacer">{prunerTitles[id]}</span>
            <span className="help">{hints[id]}</span>
          </label>
        ))}
      </Section>
      {method && <MethodSettings method={method} />}
    </>
  );
}
