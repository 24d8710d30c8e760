import { useEffect, useState, type ReactElement } from 'react';
import {
  formatsOf,
  holdsLabels,
  type ExportContent,
  type ExportFormat,
  type ExportSide,
  type FormulaRule,
} from '../../protocol/exports.ts';
import type { Named, Run, Selection } from '../../protocol/methods/results.ts';
import { NO_METHOD } from '../../protocol/steps/steps.ts';
import { formatCount, quoted } from '../../protocol/words.ts';
import { shell } from '../engine/launch.ts';
import { useIsStale, useSummary } from '../state/dataset/dataset.ts';
import { saveRun } from '../state/project/saved-runs.ts';
import { choose, useRun } from '../state/screens/run.ts';
import { useView } from '../state/view/view.ts';
import { Warnings } from '../ui/Notice.tsx';
import { contentHelp, contentWords, formatNotes, formulaChoices, formulaHelp } from './contents.ts';
import { labelChoices, labelHelp, layoutHelp, LOST_CORRECTIONS } from './contents.ts';
import { ExplainedChoice, ExportChoice, FormatChoice } from './ExportChoice.tsx';
import { ExportFrame } from './ExportFrame.tsx';
import { saveFile, type Saved } from './save.ts';
import { Snippet } from './Snippet.tsx';
import { datasetSnippet, subsetSnippet } from './subset-snippet.ts';
import { useFormula } from './use-formula.ts';

/** A browser can only save files. */
function offeredFormats(content: ExportContent): ExportFormat[] {
  return formatsOf[content].filter((format) => shell || format !== 'folder');
}

export function ExportDialog(): ReactElement | null {
  const selection = useRun((run) => run.selection);
  // The rows that are counted here must be those that are written.
  const stale = useIsStale(useRun((run) => run.edits));
  useEffect(() => void (stale && choose({})), [stale]);
  // Otherwise the dialog would spring up again once a failed step had been mended.
  const hasFailed = useRun((run) => run.failure !== null);
  useEffect(() => void (hasFailed && useView.setState({ exporting: false })), [hasFailed]);
  return selection ? <SelectionExport selection={selection} /> : null;
}

function SelectionExport({
  selection,
}: {
  selection: Named<Selection> & { run: Run };
}): ReactElement {
  const { splits, exports, edits, boxLayout, task } = useSummary();
  const answered = useRun((run) => run.answered);
  const [side, setSide] = useState<ExportSide>('kept');
  const [content, setContent] = useState<ExportContent>(boxLayout ? 'dataset' : 'indices');
  const [wantedFormat, setFormat] = useState<ExportFormat>(selection.weights ? 'json' : 'txt');
  const [wantedRule, setRule] = useState<FormulaRule>();
  const [labels, setLabels] = useState<'corrected' | 'history'>('corrected');

  const { id: result, run, kept, weights, funnel } = selection;
  const formats = offeredFormats(content);
  const format = formats.includes(wantedFormat) ? wantedFormat : formats[0];
  const ending = format === 'folder' ? '' : `.${format}`;
  const name = `${run.method === NO_METHOD ? 'cleaned' : run.method}-${content === 'table' ? 'table' : side}${['indices', 'table'].includes(content) ? '' : `-${content}`}${ending}`;
  const snippet =
    content === 'indices'
      ? subsetSnippet(name, format, side === 'kept' && weights !== undefined)
      : undefined;
  const byRule = funnel.steps.some(({ corrected }) => corrected.length > 0);
  const layout = content === 'dataset' ? boxLayout : undefined;
  const hasCorrections = (edits.corrected > 0 || byRule) && holdsLabels(content) && !layout;
  const doubts = funnel.steps.flatMap(({ title, unchecked }) =>
    unchecked ? `The step ${quoted(title)} has checked nothing. ${unchecked}` : [],
  );
  if (byRule && !holdsLabels(content)) doubts.push(LOST_CORRECTIONS);
  const choice = { side, content, format, labelHistory: hasCorrections && labels === 'history' };
  const formula = useFormula(selection, choice);
  const rule = formula ? (wantedRule ?? formula.usual) : undefined;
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
    // As on the command line, the recipe names a rule only where it is not the usual one.
    const formulas = rule === formula?.usual ? undefined : rule;
    const saved = await saveFile('export', { run, result, ...choice, formulas }, name);
    if (saved) saveRun();
    return saved;
  };

  return (
    <ExportFrame name={name} save={formula === undefined || !answered ? null : save} awaits="fit">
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
        {layout ? layoutHelp(layout) : contentHelp(content, task)}{' '}
        {(content !== 'subset' || format !== 'json') && formatNotes[format]}
      </p>
      <Warnings warnings={doubts} />
      {hasCorrections && (
        <ExplainedChoice label="Labels" value={labels} onChange={setLabels} segments={labelChoices}>
          {labelHelp[labels]}
        </ExplainedChoice>
      )}
      {formula === undefined && (
        <p className="small muted export-help">Looking for cells that a spreadsheet would run…</p>
      )}
      {formula && rule && (
        <ExplainedChoice label="Formulas" value={rule} onChange={setRule} segments={formulaChoices}>
          A spreadsheet would run cells such as {quoted(formula.cell)}. {formulaHelp[rule]}
        </ExplainedChoice>
      )}
      {snippet && <Snippet title="Use it in PyTorch" code={snippet} />}
      {content === 'dataset' && !layout && (
        <Snippet title="Use it in Python" code={datasetSnippet(name)} />
      )}
    </ExportFrame>
  );
}
