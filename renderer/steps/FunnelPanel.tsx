import { useRef, useState, type ReactElement } from 'react';
import { formatCount } from '../../protocol/words.ts';
import { useActions } from '../state/commands/actions.ts';
import { useIsStale, useSummary } from '../state/dataset/dataset.ts';
import { useFunnel } from '../state/screens/funnel.ts';
import { choose, useRun } from '../state/screens/run.ts';
import { insertStep, useStepOffer, useSteps } from '../state/screens/steps.ts';
import { AddStep } from './AddStep.tsx';
import { formatLoss } from './FunnelLine.tsx';
import { MethodLine } from './MethodLine.tsx';
import { StepLine } from './StepLine.tsx';
import './steps.css';

function Tally({ title, count }: { title: string; count: string }): ReactElement {
  return (
    <li className="funnel-tally row">
      <span className="spacer">{title}</span>
      <span className="numeric">{count}</span>
    </li>
  );
}

/** The rows that are there before any step. */
function Head(): ReactElement {
  const [ofSteps, ofSelection] = [
    useFunnel((state) => state.funnel),
    useRun((run) => run.selection?.funnel),
  ];
  const whole = { source: useSummary().splits.train, unusable: 0, discarded: 0 };
  const { source, unusable, discarded } = ofSteps ?? ofSelection ?? whole;
  return (
    <>
      <Tally title="Source" count={formatCount(source)} />
      {unusable > 0 && <Tally title="Unusable" count={formatLoss(unusable)} />}
      {discarded > 0 && <Tally title="Dropped by you" count={formatLoss(discarded)} />}
    </>
  );
}

/** Undo is for edits, so a step that was removed by a slip has a way back of its own. */
function PutBack(): ReactElement | null {
  const [{ removed }, steps] = [useSteps(), useRun((run) => run.steps)];
  if (removed?.left !== steps) return null;
  return (
    <button
      className="link"
      title="Put the step that you removed back"
      onClick={() => insertStep(removed.step, removed.at)}
    >
      Undo the removal
    </button>
  );
}

/** From the source to the kept rows. Without steps it is only the way to add one. */
export function FunnelPanel(): ReactElement {
  useStepOffer();
  const [steps, selects] = [useRun((run) => run.steps), useRun((run) => run.selects)];
  const isStale = useIsStale(useRun((run) => run.edits));
  const [[dragged, setDragged], list] = [
    useState<number | null>(null),
    useRef<HTMLOListElement>(null),
  ];
  useActions([
    {
      title: `Switch the method ${selects ? 'off, and keep all that the steps leave' : 'on'}`,
      run: () => choose({ selects: !selects }),
    },
  ]);
  const isShown = steps.length > 0 || !selects;
  const focus = (at: number): void =>
    list.current?.querySelectorAll<HTMLElement>('.funnel-line > button')[at]?.focus();
  return (
    <section className={isShown ? 'section funnel' : 'section funnel empty'} aria-label="Steps">
      {isShown && (
        <div className="row">
          <h2 className="spacer">Steps</h2>
          <span className="caption">{isStale ? 'rows, before your edits' : 'rows'}</span>
        </div>
      )}
      {isShown && (
        <ol ref={list} className={isStale ? 'stale' : undefined}>
          <Head />
          {steps.map((step, at) => (
            <StepLine key={at} {...{ step, at, dragged, setDragged, focus }} />
          ))}
        </ol>
      )}
      <div className="row">
        <AddStep />
        <span className="spacer" />
        <PutBack />
      </div>
      {isShown && (
        <ol className={isStale ? 'stale funnel-end' : 'funnel-end'}>
          <MethodLine />
        </ol>
      )}
    </section>
  );
}
