import { ArrowDown, ArrowUp, Trash2 } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import type { RecipeStep, StepResult } from '../../protocol/steps/steps.ts';
import { formatCount } from '../../protocol/words.ts';
import { DiagnosticChart } from '../method/DiagnosticChart.tsx';
import { ParameterField } from '../method/ParameterField.tsx';
import { SignalSource } from '../recording/SignalSource.tsx';
import { choose, useRun } from '../state/screens/run.ts';
import { withoutSources } from '../state/screens/signal-sources.ts';
import { moveStep, removeStep, setStepValue, switchStep } from '../state/screens/steps.ts';
import { ActionButton } from '../ui/ActionButton.tsx';
import { JobProgress, useJob } from '../ui/JobProgress.tsx';
import { Notice, Warnings } from '../ui/Notice.tsx';
import { formatShare } from '../ui/numbers.ts';
import { Section } from '../ui/Section.tsx';
import { Stale } from '../ui/Stale.tsx';
import { useStep, type StepState } from './use-step.ts';

interface Props {
  step: RecipeStep;
  at: number;
}

function Count({ dropped, corrected, left }: StepResult): ReactElement {
  const reaching = left + dropped.length;
  const [count, verb] =
    corrected.length > 0 ? [corrected.length, 'corrected'] : [dropped.length, 'dropped'];
  return (
    <p className="kept-count numeric">
      <strong data-testid="step-count">{formatCount(count)}</strong>{' '}
      <span className="muted">
        of {formatCount(reaching)} {verb}, {formatShare(count / (reaching || 1))}
      </span>
    </p>
  );
}

/** What the step came to, or what stands in the way. It is above the settings, in sight. */
function Outcome({ step, at, state }: Props & { state: StepState }): ReactNode {
  const [{ result, isSettled, isSliding, failure, isBlocked }, job] = [state, useJob('steps')];
  const again = (
    <button className="link" onClick={() => choose({})}>
      Run again
    </button>
  );
  if (failure?.cancelled) return <p className="muted">Cancelled. {again}</p>;
  if (failure)
    return (
      <Notice error>
        {failure.message} {again}
      </Notice>
    );
  if (step.off)
    return (
      <p className="muted">
        This step is switched off.{' '}
        <button className="link" onClick={() => switchStep(at, true)}>
          Switch it on
        </button>
      </p>
    );
  if (isBlocked) return <p className="muted">An earlier step has to run first.</p>;
  if (!result || !(isSettled || isSliding))
    return <p className="row muted">{job ? <JobProgress job={job} /> : 'Running…'}</p>;
  return result.unchecked ? (
    <Notice>Not checked. {result.unchecked}</Notice>
  ) : (
    <Count {...result} />
  );
}

/** One step's settings and evidence. */
export function StepPanel({ step, at }: Props): ReactElement {
  const [state, count] = [useStep(step, at), useRun((run) => run.steps.length)];
  const [{ kind, result, isSettled }, place] = [state, { at, kind: step.kind }];
  const move = (word: string, keys: string, to: number, icon: ReactNode): ReactElement => (
    <ActionButton
      icon={icon}
      action={{
        title: `Move the step ${word}`,
        keys: [keys],
        disabled: to < 0 || to >= count,
        run: () => moveStep(at, to),
      }}
    />
  );
  const tools = (
    <span className="section-tools">
      {move('up', 'Alt+ArrowUp', at - 1, <ArrowUp />)}
      {move('down', 'Alt+ArrowDown', at + 1, <ArrowDown />)}
      <ActionButton
        icon={<Trash2 />}
        action={{ title: 'Remove the step', run: () => removeStep(at) }}
      />
    </span>
  );
  return (
    <Section title="This step" aside={tools}>
      <Stale what="step ran" edits={useRun((run) => run.edits)} onUpdate={() => choose({})} />
      <p>
        <strong>{kind?.title ?? step.kind}.</strong> {kind?.summary}
      </p>
      <div className="step-outcome" aria-busy={!isSettled && state.isSliding}>
        <Outcome step={step} at={at} state={state} />
      </div>
      {Object.entries(withoutSources(kind?.parameters)).map(([name, parameter]) => (
        <ParameterField
          key={`${at} ${step.kind} ${name}`}
          parameter={parameter}
          value={step.parameters?.[name] ?? parameter.default}
          onChange={(value) => setStepValue(place, name, value)}
          onSlide={(value) => setStepValue(place, name, value, true)}
        />
      ))}
      {result && !step.off && (
        <div className="stack" aria-busy={!isSettled}>
          {result.explanation && <p className="explanation">{result.explanation}</p>}
          <SignalSource of={result} />
          <Warnings warnings={result.warnings} />
          {result.diagnostics.map((diagnostic) => (
            <DiagnosticChart key={diagnostic.title} diagnostic={diagnostic} />
          ))}
        </div>
      )}
    </Section>
  );
}
