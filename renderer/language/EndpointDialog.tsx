import { useState, type ReactElement } from 'react';
import { isCancelled, reportOf } from '../../protocol/errors.ts';
import { counted } from '../../protocol/words.ts';
import { call } from '../engine/client.ts';
import { openDataset, useSummary } from '../state/dataset/dataset.ts';
import { cancelJobs, runJob } from '../state/jobs.ts';
import { chooseSignals } from '../state/screens/run.ts';
import { Dialog } from '../ui/Dialog.tsx';
import { Field } from '../ui/Field.tsx';
import { JobProgress, useJob } from '../ui/JobProgress.tsx';
import { Notice, Warnings } from '../ui/Notice.tsx';

const fields = [
  { name: 'url', title: 'Address', help: 'Such as http://localhost:8000/v1' },
  { name: 'model', title: 'Model', help: 'The one that you will train, as the endpoint names it.' },
  { name: 'referenceModel', title: 'Reference model', help: 'Only for TokenTune and RHO-loss.' },
  { name: 'key', title: 'Key', help: 'If the endpoint needs one. It is never saved.' },
] as const;

export function EndpointDialog({ onClose }: { onClose(): void }): ReactElement {
  const [{ rowCount }, job] = [useSummary(), useJob('score')];
  const [values, setValues] = useState({ url: '', model: '', referenceModel: '', key: '' });
  const [outcome, setOutcome] = useState<{ warnings?: string[]; error?: string }>({});

  const score = async (): Promise<void> => {
    const [url, model, referenceModel, key] = fields.map(({ name }) => values[name].trim());
    const request = {
      url,
      model,
      referenceModel: referenceModel || undefined,
      key: key || undefined,
    };
    setOutcome({});
    try {
      const { path, warnings } = await runJob('score', 'Scoring', (options) =>
        call(openDataset().handle.id, 'scoreByEndpoint', request, options),
      );
      chooseSignals(path);
      if (warnings.length > 0) setOutcome({ warnings });
      else onClose();
    } catch (error) {
      if (!isCancelled(error)) setOutcome({ error: reportOf(error).message });
    }
  };
  const close = (): void => {
    cancelJobs('score');
    onClose();
  };
  const footer = (
    <>
      <span className="row spacer muted clipped">{job && <JobProgress job={job} />}</span>
      <button className="button" onClick={close}>
        Close
      </button>
      <button
        className="button primary"
        disabled={!values.url || !values.model || job !== undefined}
        onClick={() => void score()}
      >
        Send {counted(rowCount, 'row')}
      </button>
    </>
  );
  return (
    <Dialog title="Score at an endpoint" width={560} footer={footer} onClose={close}>
      <p className="muted">
        Every row's text is sent to this OpenAI-compatible completions endpoint, which must support
        echo, as vLLM does. If it is stopped, it goes on from where it was.
      </p>
      {fields.map(({ name, title, help }) => (
        <Field key={name} label={title} help={help} below>
          <input
            type={name === 'key' ? 'password' : 'text'}
            autoComplete="off"
            spellCheck={false}
            value={values[name]}
            onChange={({ target }) => setValues({ ...values, [name]: target.value })}
          />
        </Field>
      ))}
      <Warnings warnings={outcome.warnings ?? []} />
      {outcome.error && <Notice error>{outcome.error}</Notice>}
    </Dialog>
  );
}
