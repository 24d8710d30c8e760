import { useEffect, useId, useState, type FormEvent, type ReactElement } from 'react';
import { isCancelled, reportOf } from '../../protocol/errors.ts';
import { CANNOT_SCORE, describeRetry, type Retry } from '../../protocol/methods/tokens.ts';
import { counted } from '../../protocol/words.ts';
import { withoutCommand } from '../engine/messages.ts';
import { useSummary } from '../state/dataset/dataset.ts';
import { cancelJobs, showError } from '../state/jobs.ts';
import { recallEndpoint, scoreAtEndpoint, useEndpoint } from '../state/screens/endpoint.ts';
import { Dialog } from '../ui/Dialog.tsx';
import { Field } from '../ui/Field.tsx';
import { JobProgress, useJob } from '../ui/JobProgress.tsx';
import { Notice, Warnings } from '../ui/Notice.tsx';

const TICK_MS = 250;

const fields = [
  { name: 'url', title: 'Address', help: 'Such as http://localhost:8000/v1' },
  { name: 'model', title: 'Model', help: 'The one to be trained, by its name there.' },
  { name: 'referenceModel', title: 'Reference model', help: 'Only for TokenTune and RHO-loss.' },
  { name: 'key', title: 'Key', help: 'If the endpoint needs one. It is never saved.' },
] as const;

function RetryNotice({ due, ...retry }: Retry & { due: number }): ReactElement {
  const [now, setNow] = useState(Date.now);
  useEffect(() => {
    const timer = setInterval(() => setNow(Date.now()), TICK_MS);
    return () => clearInterval(timer);
  }, []);
  return (
    <div role="timer">
      <Notice>{describeRetry({ ...retry, waitMs: Math.min(retry.waitMs, due - now) })}</Notice>
    </div>
  );
}

interface Props {
  onClose(): void;
  /** Leads to the models that run on this computer. */
  onLocal(): void;
}

export function EndpointDialog({ onClose, onLocal }: Props): ReactElement {
  const [{ rowCount }, job, { form, retry }] = [useSummary(), useJob('score'), useEndpoint()];
  const [outcome, setOutcome] = useState<{ warnings?: string[]; error?: string }>({});
  const formId = useId();
  useEffect(() => void recallEndpoint().catch(showError), []);

  const score = (event: FormEvent): void => {
    event.preventDefault();
    setOutcome({});
    scoreAtEndpoint().then(
      (warnings) => (warnings.length > 0 ? setOutcome({ warnings }) : onClose()),
      (error: unknown) => isCancelled(error) || setOutcome({ error: reportOf(error).message }),
    );
  };
  const leaveFor = (next: () => void) => (): void => {
    cancelJobs('score');
    next();
  };
  const local = (words: string): ReactElement => (
    <button className="link" onClick={leaveFor(onLocal)}>
      {words}
    </button>
  );
  const isUnsuited = outcome.error?.includes(CANNOT_SCORE);
  const footer = (
    <>
      <span className="row spacer muted clipped">{job && <JobProgress job={job} />}</span>
      <button className="button" onClick={leaveFor(onClose)}>
        Close
      </button>
      <button
        form={formId}
        className="button primary"
        disabled={!form.url || !form.model || job !== undefined}
      >
        Send {counted(rowCount, 'row')}
      </button>
    </>
  );
  return (
    <Dialog title="Score at an endpoint" width={560} footer={footer} onClose={leaveFor(onClose)}>
      <form id={formId} className="endpoint-form" onSubmit={score}>
        {fields.map(({ name, title, help }) => (
          <Field key={name} label={title} help={help} below>
            <input
              type={name === 'key' ? 'password' : 'text'}
              autoComplete="off"
              spellCheck={false}
              value={form[name]}
              onChange={({ target }) =>
                useEndpoint.setState({ form: { ...form, [name]: target.value } })
              }
            />
          </Field>
        ))}
      </form>
      {retry && <RetryNotice {...retry} />}
      <Warnings warnings={outcome.warnings ?? []} />
      {outcome.error && (
        <Notice error>
          {withoutCommand(outcome.error)} {isUnsuited && local('Choose one…')}
        </Notice>
      )}
      <p className="muted" hidden={isUnsuited}>
        Every row's text is sent to this address. If scoring is stopped, it goes on from where it
        was. The server must give log-probabilities for a prompt: vLLM and SGLang do, but llama.cpp,
        Ollama and OpenAI do not. {local('Run a model on this computer instead…')}
      </p>
    </Dialog>
  );
}
