import { Check, Copy, Download } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { reportOf } from '../../protocol/errors.ts';
import { exportFormats, type ExportFormat, type ExportSide } from '../../protocol/results.ts';
import { formatCount } from '../../protocol/words.ts';
import { useSummary } from '../state/dataset.ts';
import { useRun } from '../state/run.ts';
import { useView } from '../state/view.ts';
import { Dialog } from '../ui/Dialog.tsx';
import { Notice } from '../ui/Notice.tsx';
import { Segmented } from '../ui/Segmented.tsx';
import './export.css';
import { saveExport } from './save.ts';
import { subsetSnippet } from './snippet.ts';

const formatHelp: Record<ExportFormat, string> = {
  txt: 'One index a line.',
  csv: 'One column, headed index.',
  json: 'The indices with their recipe: input hashes, method, parameters, seed and version.',
  npy: 'A NumPy array of int64.',
};

function Snippet({ code }: { code: string }): ReactElement {
  const [copied, setCopied] = useState('');
  const copy = (): void => void navigator.clipboard.writeText(code).then(() => setCopied(code));
  return (
    <div className="snippet">
      <div className="row">
        <span className="muted small spacer">Use it in PyTorch</span>
        <button className="button quiet" onClick={copy}>
          {copied === code ? <Check /> : <Copy />} {copied === code ? 'Copied' : 'Copy'}
        </button>
      </div>
      <pre>{code}</pre>
    </div>
  );
}

export function ExportDialog(): ReactElement | null {
  const [{ rowCount }, selection] = [useSummary(), useRun((run) => run.selection)];
  const [side, setSide] = useState<ExportSide>('kept');
  const [format, setFormat] = useState<ExportFormat>('txt');
  const [outcome, setOutcome] = useState<{ saved?: string | null; error?: string }>({});
  if (!selection) return null;

  const { run, kept } = selection;
  const name = `${run.method}-${side}.${format}`;
  const close = (): void => useView.setState({ exporting: false });
  const save = (): void =>
    void saveExport({ run, side, format }, name).then(
      (saved) => setOutcome({ saved }),
      (error: unknown) => setOutcome({ error: reportOf(error).message }),
    );
  const footer = (
    <>
      <span className="spacer muted clipped" role="status">
        {outcome.saved && `Saved ${outcome.saved}`}
      </span>
      <button className="button" onClick={close}>
        Close
      </button>
      <button className="button primary" onClick={save}>
        <Download /> Save {name}
      </button>
    </>
  );
  return (
    <Dialog title="Export" width={620} footer={footer} onClose={close}>
      <p className="muted">
        Indices are row numbers in your source, counted from 0. Filters do not affect them.
      </p>
      <dl className="taken">
        <dt>Rows</dt>
        <dd>
          <Segmented
            label="Rows to export"
            value={side}
            onChange={setSide}
            segments={[
              { value: 'kept', content: `Kept ${formatCount(kept.length)}` },
              { value: 'dropped', content: `Dropped ${formatCount(rowCount - kept.length)}` },
            ]}
          />
        </dd>
        <dt>Format</dt>
        <dd>
          <Segmented
            label="Format"
            value={format}
            onChange={setFormat}
            segments={exportFormats.map((value) => ({ value, content: `.${value}` }))}
          />
        </dd>
      </dl>
      <p className="small muted export-help">{formatHelp[format]}</p>
      <Snippet code={subsetSnippet(name, format)} />
      {outcome.error && <Notice error>{outcome.error}</Notice>}
    </Dialog>
  );
}
