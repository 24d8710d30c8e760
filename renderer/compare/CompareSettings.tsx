import { Play, Square } from 'lucide-react';
import type { ReactElement } from 'react';
import { parseBudgets } from '../../protocol/budget.ts';
import { runComparison, useComparison } from '../state/comparison.ts';
import { useSummary } from '../state/dataset.ts';
import { useJob } from '../ui/JobProgress.tsx';
import { Section } from '../ui/Section.tsx';
import { Segmented } from '../ui/Segmented.tsx';
import { typedNumber, TypedValue } from '../ui/TypedValue.tsx';

const DEFAULT_CORRUPTION = 20;

function MethodChoices(): ReactElement {
  const [{ methods: offered }, methods] = [useSummary(), useComparison((state) => state.methods)];
  const toggle = (id: string): void =>
    useComparison.setState({
      methods: methods.includes(id) ? methods.filter((each) => each !== id) : [...methods, id],
    });
  return (
    <div className="method-choices">
      {offered.map(({ id, title, summary, unavailable }) => (
        <label
          key={id}
          className={unavailable ? 'row muted' : 'row'}
          title={unavailable ?? (id === 'random' ? 'Always compared' : summary)}
        >
          <input
            type="checkbox"
            checked={id === 'random' || methods.includes(id)}
            disabled={id === 'random' || unavailable !== null}
            onChange={() => toggle(id)}
          />
          <span className="clipped">{title}</span>
        </label>
      ))}
    </div>
  );
}

export function CompareSettings(): ReactElement {
  const [{ budgets, learner, seeds, corrupt }, job] = [useComparison(), useJob('compare')];
  const labelled = useSummary().classes.length > 1;
  const setBudgets = (text: string): void => {
    // Refuses what is not a list of budgets.
    parseBudgets(text);
    useComparison.setState({ budgets: text });
  };
  return (
    <aside aria-label="Comparison settings">
      <div className="compare-settings">
        <Section title="Methods">
          <MethodChoices />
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
          <label className="row">
            <span className="spacer">Seeds</span>
            <TypedValue
              label="Seeds"
              value={String(seeds)}
              onCommit={(text) =>
                useComparison.setState({ seeds: Math.round(typedNumber(text, 1, 100)) })
              }
            />
          </label>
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
      </div>
      <button
        className={job ? 'button' : 'button primary'}
        onClick={() => (job ? job.controller.abort() : void runComparison())}
      >
        {job ? <Square /> : <Play />} {job ? 'Stop' : 'Run the comparison'}
      </button>
    </aside>
  );
}
