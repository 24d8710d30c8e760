import { Download } from 'lucide-react';
import { useState, type ReactElement, type ReactNode } from 'react';
import { isCancelled, reportOf } from '../../protocol/errors.ts';
import type { RunningJob } from '../state/jobs.ts';
import { useView } from '../state/view/view.ts';
import { Dialog } from '../ui/Dialog.tsx';
import { JobProgress, useJob } from '../ui/JobProgress.tsx';
import { Notice, Warnings } from '../ui/Notice.tsx';
import './export.css';
import type { Saved } from './save.ts';

interface Props {
  /** The file's. */
  name: string;
  /** Null while there is nothing to save. */
  save: (() => Promise<Saved | undefined>) | null;
  /** The job that makes what is saved. */
  awaits?: RunningJob['kind'];
  children: ReactNode;
}

/** The dialog around an export's choices: its button, progress and outcome. */
export function ExportFrame({ name, save, awaits = 'export', children }: Props): ReactElement {
  const [saving, making] = [useJob('export'), useJob(awaits)];
  const job = saving ?? making;
  const [outcome, setOutcome] = useState<{ saved?: Saved; error?: string }>({});
  const close = (): void => useView.setState({ exporting: false });
  const press = (): void => {
    setOutcome({});
    save?.().then(
      (saved) => setOutcome({ saved }),
      (error: unknown) => setOutcome(isCancelled(error) ? {} : { error: reportOf(error).message }),
    );
  };
  const footer = (
    <>
      <span className="row spacer muted clipped" role="status">
        {job ? (
          <JobProgress job={job} />
        ) : (
          outcome.saved && <span className="clipped">Saved {outcome.saved.name}</span>
        )}
      </span>
      <button className="button" onClick={close}>
        Close
      </button>
      <button className="button primary" disabled={job !== undefined || !save} onClick={press}>
        <Download /> Save {name}
      </button>
    </>
  );
  return (
    <Dialog title="Export" width={680} footer={footer} onClose={close}>
      <p className="muted">
        Your source files are never changed. The search and the view's filters do not affect an
        export.
      </p>
      {children}
      <Warnings warnings={outcome.saved?.warnings ?? []} />
      {outcome.error && <Notice error>{outcome.error}</Notice>}
    </Dialog>
  );
}
