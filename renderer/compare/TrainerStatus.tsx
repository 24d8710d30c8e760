import type { ReactElement } from 'react';
import type { Experiment } from '../../protocol/experiment/experiment.ts';
import { failuresOf } from '../../protocol/experiment/failures.ts';
import { formatDuration } from '../../protocol/experiment/trainings.ts';
import { counted } from '../../protocol/words.ts';
import { useTrainer } from '../state/screens/trainer.ts';
import { useJob } from '../ui/JobProgress.tsx';

const MOST_SHOWN = 4;

/** The trials under way. It stays between two of them, so that the results below do not jump. */
export function TrainerProgress(): ReactElement | null {
  const [{ running, form, question }, job] = [useTrainer(), useJob('compare')];
  if (!job || question || (running.length === 0 && !form.isJudge)) return null;
  return (
    <section className="trainer-progress" aria-label="Your trainer">
      {running.slice(0, MOST_SHOWN).map(({ title, seconds, line }) => (
        <div key={title} className="row">
          <strong>{title}</strong>
          <code className="clipped spacer">{line}</code>
          <span className="numeric muted">{formatDuration(seconds)}</span>
        </div>
      ))}
      {running.length > MOST_SHOWN && (
        <div className="muted">and {running.length - MOST_SHOWN} more</div>
      )}
      {running.length === 0 && <div className="muted">Choosing the next subset…</div>}
    </section>
  );
}

/** Each failed trial, with the end of its log. */
export function TrainerFailures({ experiment }: { experiment: Experiment }): ReactElement | null {
  const failures = failuresOf(experiment);
  if (failures.length === 0) return null;
  const isTotal = experiment.trials.every(({ training }) => training?.failure);
  return (
    <details className="trainer-failures" open={isTotal}>
      <summary>
        {counted(failures.length, 'trial')} failed, and {failures.length > 1 ? 'are' : 'is'} left
        out of the results
      </summary>
      {failures.map(({ title, message, tail, log }, at) => (
        <details key={title} open={at === 0}>
          <summary>
            <strong>{title}.</strong>{' '}
            {message === failures[at - 1]?.message ? 'The same.' : message}
          </summary>
          {tail && <pre>{tail}</pre>}
          <p className="small muted">The whole log: {log}</p>
        </details>
      ))}
    </details>
  );
}
