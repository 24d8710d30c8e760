import { useEffect, useState, type ReactElement } from 'react';
import {
  formatsOf,
  type ExportContent,
  type ExportFormat,
  type ExportSide,
} from '../../protocol/exports.ts';
import { formatCount } from '../../protocol/words.ts';
import { shell } from '../engine/launch.ts';
import { useIsStale, useSummary } from '../state/dataset/dataset.ts';
import { saveRun } from '../state/project/saved-runs.ts';
import { choose, useRun } from '../state/screens/run.ts';
import { contentWords, formatNotes } from './contents.ts';
import { ExportChoice, FormatChoice } from './ExportChoice.tsx';
import { ExportFrame } from './ExportFrame.tsx';
import { saveFile, type Saved } from './save.ts';
import { Snippet } from './Snippet.tsx';
import { subsetSnippet } from './subset-snippet.ts';

/** A browser can only save files. */
function offeredFormats(content: ExportContent): ExportFormat[] {
  return formatsOf[content].filter((format) => shell || format !== 'folder');
}

export function ExportDialog(): ReactElement | null {
  const [{ splits, exports }, selection] = [useSummary(), useRun((run) => run.selection)];
  const [side, setSide] = useState<ExportSide>('kept');
  const [content, setContent] = useState<ExportContent>('indices');
  const [wantedFormat, setFormat] = useState<ExportFormat>(selection?.weights ? 'json' : 'txt');
  // The rows that are counted here must be those that are written.
  const stale = useIsStale(useRun((run) => run.edits));
  useEffect(() => void (stale && choose({})), [stale]);
  if (!selection) return null;

  const { id: result, run, kept, weights } = selection;
  const formats = offeredFormats(content);
  const format = formats.includes(wantedFormat) ? wantedFormat : formats[0];
  const ending = format === 'folder' ? '' : `.${format}`;
  const name = `${run.method}-${content === 'table' ? 'table' : side}${['indices', 'table'].includes(content) ? '' : `-${content}`}${ending}`;
  const snippet =
    content === 'indices'
      ? subsetSnippet(name, format, side === 'kept' && weights !== undefined)
      : undefined;
  const disabled = content === 'table';
  const sides = [
    { value: 'kept' as const, content: `Kept ${formatCount(kept.length)}`, disabled },
    {
      value: 'dropped' as const,
      content: `Dropped ${formatCount(splits.train - kept.length)}`,
      disabled,
    },
  ];

  const save = async (): Promise<Saved | undefined> => {
    const saved = await saveFile('export', { run, result, side, content, format }, name);
    if (saved) saveRun();
    return saved;
  };

  return (
    <ExportFrame name={name} save={save}>
      <dl className="taken">
        <ExportChoice
          label="What"
          value={content}
          onChange={setContent}
          segments={exports.map((value) => ({ value, content: contentWords[value].title }))}
        />
        <ExportChoice label="Rows" value={side} onChange={setSide} segments={sides} />
        <FormatChoice formats={formats} value={format} onChange={setFormat} />
      </dl>
      <p className="small muted export-help">
        {contentWords[content].help}{' '}
        {(content !== 'subset' || format !== 'json') && formatNotes[format]}
      </p>
      {snippet && <Snippet title="Use it in PyTorch" code={snippet} />}
    </ExportFrame>
  );
}
