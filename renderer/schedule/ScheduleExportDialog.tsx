import { useEffect, useState, type ReactElement } from 'react';
import { samplerSnippet } from '../../protocol/schedule/sampler.ts';
import { scheduleFormats, type ScheduleFormat } from '../../protocol/schedule/schedule.ts';
import { describeSchedule } from '../../protocol/schedule/visits.ts';
import { FormatChoice } from '../export/ExportChoice.tsx';
import { ExportFrame } from '../export/ExportFrame.tsx';
import { saveFile } from '../export/save.ts';
import { Snippet } from '../export/Snippet.tsx';
import { useIsStale } from '../state/dataset/dataset.ts';
import { runSchedule, useSchedule } from '../state/screens/schedule.ts';
import { Notice } from '../ui/Notice.tsx';

const help: Record<ScheduleFormat, string> = {
  jsonl:
    'A line for each round: its step, indices, weights and learning rates. The first carries the recipe.',
  npz: 'Flat arrays with an offset for each round, and the recipe. Smaller, and quicker to load.',
};

/** Exports the schedule that it describes, which is first made or brought up to date. */
export function ScheduleExportDialog(): ReactElement {
  const { settings, offered, made, started, failure } = useSchedule();
  const [format, setFormat] = useState<ScheduleFormat>('jsonl');
  const stale = useIsStale(made?.edits);
  useEffect(() => void ((stale || !started) && runSchedule()), [stale, started]);
  const name = `schedule.${format}`;
  return (
    <ExportFrame
      name={name}
      save={made && (() => saveFile('exportResult', { result: made.schedule.id, format }, name))}
      awaits="schedule"
    >
      {failure && <Notice error>{failure}</Notice>}
      <dl className="taken">
        <dt>What</dt>
        <dd>
          {offered.find(({ id }) => id === settings.method)?.title}
          {made && `: ${describeSchedule(made.schedule)}`}
        </dd>
        <FormatChoice formats={scheduleFormats} value={format} onChange={setFormat} />
      </dl>
      <p className="small muted export-help">{help[format]}</p>
      <Snippet
        title="Use it in PyTorch, with Winnow's Python package"
        code={samplerSnippet(name)}
      />
    </ExportFrame>
  );
}
