import { Check, Copy, Download } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { isCancelled, reportOf } from '../../protocol/errors.ts';
import {
  formatsOf,
  type ExportContent,
  type ExportFormat,
  type ExportSide,
} from '../../protocol/exports.ts';
import { formatCount } from '../../protocol/words.ts';
import { shell } from '../engine/launch.ts';
import { useSummary } from '../state/dataset.ts';
import { useRun } from '../state/run.ts';
import { useView } from '../state/view.ts';
import { Dialog } from '../ui/Dialog.tsx';
import { JobProgress, useJob } from '../ui/JobProgress.tsx';
import { Notice, Warnings } from '../ui/Notice.tsx';
import { Segmented } from '../ui/Segmented.tsx';
import { contentWords, formatNotes } from './contents.ts';
import './export.css';
import { saveFile, type Saved } from './save.ts';
import { subsetSnippet } from './snippet.ts';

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

/** A browser can only save files. */
function offeredFormats(content: ExportContent): ExportFormat[] {
  return formatsOf[content].filter((format) => shell || format !== 'folder');
}

export function ExportDialog(): ReactElement | null {
  const [{ splits, exports }, selection, job] = [
    useSummary(),
    useRun((run) => run.selection),
    useJob('export'),
  ];
  const [side, setSide] = useState<ExportSide>('kept');
  const [content, setContent] = useState<ExportContent>('indices');
  const [wantedFormat, setFormat] = useState<ExportFormat>(selection?.weights ? 'json' : 'txt');
  const [outcome, setOutcome] = useState<{ saved?: Saved; error?: string }>({});
  if (!selection) return null;

  const { run, kept, weights } = selection;
  const formats = offeredFormats(content);
  const format = formats.includes(wantedFormat) ? wantedFormat : formats[0];
  const ending = format === 'folder' ? '' : `.${format}`;
  const name = `${run.method}-${content === 'table' ? 'table' : side}${['indices', 'table'].includes(content) ? '' : `-${content}`}${ending}`;
  const snippet =
    content === 'indices'
      ? subsetSnippet(name, format, side === 'kept' && weights !== undefined)
      : undefined;

  const close = (): void => useView.setState({ exporting: false });
  const save = (): void => {
    setOutcome({});
    saveFile('export', { run, side, content, format }, name).then(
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
      <button className="button primary" disabled={job !== undefined} onClick={save}>
        <Download /> Save {name}
      </button>
    </>
  );
  return (
    <Dialog title="Export" width={680} footer={footer} onClose={close}>
      <p className="muted">
        Your source files are never changed. Filters in the window do not affect an export.
      </p>
      <dl className="taken">
        <dt>What</dt>
        <dd>
          <Segmented
            label="What to export"
            value={content}
            onChange={setContent}
            segments={exports.map((value) => ({ value, content: contentWords[value].title }))}
          />
        </dd>
        <dt>Rows</dt>
        <dd>
          <Segmented
            label="Rows to export"
            value={side}
            onChange={setSide}
            segments={[
              {
                value: 'kept',
                content: `Kept ${formatCount(kept.length)}`,
                disabled: content === 'table',
              },
              {
                value: 'dropped',
                content: `Dropped ${formatCount(splits.train - kept.length)}`,
                disabled: content === 'table',
              },
            ]}
          />
        </dd>
        <dt>Format</dt>
        <dd>
          <Segmented
            label="Format"
            value={format}
            onChange={setFormat}
            segments={formats.map((value) => ({
              value,
              content: value === 'folder' ? 'Folder' : `.${value}`,
            }))}
          />
        </dd>
      </dl>
      <p className="small muted export-help">
        {contentWords[content].help} {formatNotes[format]}
      </p>
      {snippet && <Snippet code={snippet} />}
      <Warnings warnings={outcome.saved?.warnings ?? []} />
      {outcome.error && <Notice error>{outcome.error}</Notice>}
    </Dialog>
  );
}
