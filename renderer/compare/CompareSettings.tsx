import type { ReactElement } from 'react';
import { parseBudgets } from '../../protocol/budget.ts';
import { EarlierComparisons } from '../project/EarlierComparisons.tsx';
import { runComparison, useComparison } from '../state/comparison.ts';
import { useSummary } from '../state/dataset.ts';
import { offeredMethods } from '../state/offered.ts';
import { CountField } from '../ui/CountField.tsx';
import { Section } from '../ui/Section.tsx';
import { Segmented } from '../ui/Segmented.tsx';
import { typedNumber, TypedValue } from '../ui/TypedValue.tsx';
import { MethodChoices } from './MethodChoices.tsx';
import { RunButton } from './RunButton.tsx';

const DEFAULT_CORRUPTION = 20;

export function CompareSettings(): ReactElement {
  const [{ methods, budgets, learner, seeds, corrupt }, summary] = [useComparison(), useSummary()];
  const labelled = summary.classes.length > 1;
  const setBudgets = (text: string): void => {
    // Refuses what is not a list of budgets.
    parseBudgets(text);
    useComparison.setState({ budgets: text });
  };
  return (
    <aside aria-label="Comparison settings">
      <div className="compare-settings">
        <Section title="Methods">
          <MethodChoices
            offered={offeredMethods(summary)}
            chosen={methods}
            onChange={(ids) => useComparison.setState({ methods: ids })}
          />
          <p className="caption">Each runs with the parameters set under Select.</p>
        </Section>
        <Section title="Budgets">
          <TypedValue label="Budgets" value={budgets} onCommit={setBudgets} />
          <p className="caption">Shares or counts. Add “own” for the size that a method chooses.</p>
        </Section>
        <Section title="Judging">
          {labelled && (
            <div className="row">
              <span className="spacer">Learner</span>
              <Segmented
                label="Learner"
                value={learner}
                segments={[
                  { value: 'mlp', content: 'MLP' },
                  { value: 'linear', content: 'Linear' },
                ]}
                onChange={(value) => useComparison.setState({ learner: value })}
              />
            </div>
          )}
          <CountField
            label="Seeds"
            value={seeds}
            max={100}
            onChange={(value) => useComparison.setState({ seeds: value })}
          />
          {labelled && (
            <>
              <div className="row">
                <label className="row spacer">
                  <input
                    type="checkbox"
                    checked={corrupt !== null}
                    onChange={({ target }) =>
                      useComparison.setState({
                        corrupt: target.checked ? DEFAULT_CORRUPTION : null,
                      })
                    }
                  />
                  Stress test
                </label>
                {corrupt !== null && (
                  <TypedValue
                    label="Labels to corrupt"
                    value={`${corrupt}%`}
                    onCommit={(text) =>
                      useComparison.setState({ corrupt: typedNumber(text, 1, 90) })
                    }
                  />
                )}
              </div>
              <p className="caption">
                Corrupts a share of the labels in a copy, to show who removes them.
              </p>
            </>
          )}
        </Section>
        <EarlierComparisons />
      </div>
      <RunButton kind="compare" title="Run the comparison" onRun={() => void runComparison()} />
    </aside>
  );
}
