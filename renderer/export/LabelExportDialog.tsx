import { useEffect, useState, type ReactElement } from 'react';
import { auditFormats } from '../../protocol/audit/audit.ts';
import { labelFormats, type LabelFormat } from '../../protocol/dataset/edits.ts';
import { answerHints } from '../../protocol/exports.ts';
import type { QueueFormat } from '../../protocol/methods/labelling.ts';
import { packPseudoLabels } from '../../protocol/project/packed.ts';
import { call } from '../engine/client.ts';
import { openDataset, useSummary } from '../state/dataset/dataset.ts';
import { showError } from '../state/jobs.ts';
import { proposePseudoLabels, useLabelling } from '../state/screens/labelling.ts';
import { useReview } from '../state/screens/review.ts';
import { useView } from '../state/view/view.ts';
import { Stale } from '../ui/Stale.tsx';
import { ExportChoice, FormatChoice } from './ExportChoice.tsx';
import { ExportFrame } from './ExportFrame.tsx';
import { saveFile, type Saved } from './save.ts';
import { Snippet } from './Snippet.tsx';

const contents = {
  labels: {
    title: 'Labels',
    formats: labelFormats,
    help: "Every row's label, the one it had, and where the change came from. Importing it brings your edits back.",
  },
  'pseudo-labels': {
    title: 'With pseudo-labels',
    formats: labelFormats,
    help: "The same, with the model's labels in columns of their own.",
  },
  findings: {
    title: 'Findings',
    formats: auditFormats,
    help: 'A line for each finding of the last check, with its score and suggestion. HTML is a report on the labels.',
  },
  queue: {
    title: 'Batch',
    formats: ['csv', 'label-studio', 'txt'],
    help: 'The rows to label, in order. Fill in the CSV, or label the tasks in Label Studio, and import the result.',
  },
} as const;
const ANNOTATION_HELP =
  'The pictures to annotate, in order. Draw their boxes in Label Studio or another tool, export those as COCO, YOLO or Pascal VOC, and open that.';
type Content = keyof typeof contents;

function LabelStudioConfig(): ReactElement {
  const [code, setCode] = useState('');
  useEffect(
    () => void call(openDataset().handle.id, 'labelStudioConfig', {}).then(setCode, showError),
    [],
  );
  return <Snippet title="The project's labelling set-up" code={code} />;
}

/** What Review and Label export. */
export function LabelExportDialog(): ReactElement {
  const [audit, { queue, pseudo }] = [useReview((review) => review.audit), useLabelling()];
  const [{ task }, isLabelling] = [useSummary(), useView(({ screen }) => screen === 'label')];
  const [[content, setContent], [wanted, setFormat]] = [
    useState<Content>(task === 'detection' && isLabelling && queue ? 'queue' : 'labels'),
    useState('csv'),
  ];
  const made = { labels: true, 'pseudo-labels': pseudo, findings: audit, queue };
  const offered = (Object.keys(contents) as Content[])
    .filter((value) => made[value])
    .map((value) => ({ value, content: contents[value].title }));
  const { formats } = contents[content];
  const help =
    content === 'queue' && task === 'detection' ? ANNOTATION_HELP : contents[content].help;
  const format = formats.find((each) => each === wanted) ?? formats[0];
  const name = `${content}.${format === 'label-studio' ? 'json' : format}`;

  const save = (): Promise<Saved | undefined> => {
    if (content === 'findings' && audit)
      return saveFile('exportResult', { result: audit.id, format }, name);
    if (content === 'pseudo-labels' && pseudo)
      return saveFile('exportResult', { result: packPseudoLabels(pseudo), format }, name);
    if (content === 'queue')
      return saveFile(
        'exportQueue',
        { rows: [...(queue?.rows ?? [])], format: format as QueueFormat },
        name,
      );
    return saveFile('exportLabels', { format: format as LabelFormat }, name);
  };
  return (
    <ExportFrame name={name} save={save}>
      {content === 'pseudo-labels' && pseudo && (
        <Stale what="proposal" edits={pseudo.edits} onUpdate={() => void proposePseudoLabels()} />
      )}
      <dl className="taken">
        <ExportChoice label="What" value={content} onChange={setContent} segments={offered} />
        <FormatChoice formats={formats} value={format as string} onChange={setFormat} />
      </dl>
      <p className="small muted export-help">
        {help} {content === 'queue' && format === 'csv' && answerHints[task]}
      </p>
      {format === 'label-studio' && <LabelStudioConfig />}
    </ExportFrame>
  );
}
