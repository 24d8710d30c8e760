import { useEffect, useState, type ReactElement } from 'react';
import { samplerSnippet } from '../../protocol/sampler.ts';
import { scheduleFormats, type ScheduleFormat } from '../../protocol/schedule.ts';
import { describeSchedule } from '../../protocol/visits.ts';
import { FormatChoice } from '../export/ExportChoice.tsx';
import { ExportFrame } from '../export/ExportFrame.tsx';
import { saveFile } from '../export/save.ts';
import { Snippet } from '../export/Snippet.tsx';
import { useIsStale } from '../state/dataset.ts';
import { requestOf, runSchedule, useSchedule } from '../state/schedule.ts';

const help: Record<ScheduleFormat, string> = {
  jsonl:
    'A line for each round: its step, indices, weights and learning rates. The first carries the recipe.',
  npz: 'Flat arrays with an offset for each round, and the recipe. Smaller, and quicker to load.',
};

/** Exports the settings as they stand, so a stale schedule is brought up to date. */
export function ScheduleExportDialog(): ReactElement {
  const { settings, offered, made } = useSchedule();
  const [format, setFormat] = useState<ScheduleFormat>('jsonl');
  const stale = useIsStale(made?.edits);
  useEffect(() => void (stale && runSchedule()), [stale]);
  const name = `schedule.${format}`;
  return (
    <ExportFrame
      name={name}
      save={() => saveFile('exportSchedule', { schedule: requestOf(settings), format }, name)}
    >
      <dl className="taken">
        <dt>What</dt>
        <dd>
          {offered.find(({ id }) => id === settings.method)?.title}
          {made && `: ${describeSchedule(made.schedule)}`}
        </dd>
        <FormatChoice formats={scheduleFormats} value={format} onChange={setFormat} />
      </dl>
      <p className="small muted export-help">{help[format]}</p>
      <div className="sampler">
        <Snippet
          title="In PyTorch, with your own dataset, model and optimizer"
          code={samplerSnippet(name)}
        />
      </div>
    </ExportFrame>
  );
}
