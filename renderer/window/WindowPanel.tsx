import type { ReactElement } from 'react';
import { isShare, type Backdrop, type WindowView } from '../../protocol/methods/results.ts';
import { inTaskWords } from '../../protocol/methods/task-words.ts';
import { formatCount } from '../../protocol/words.ts';
import { Chart } from '../plots/Chart.tsx';
import { useSummary } from '../state/dataset/dataset.ts';
import { givenValues, setParameter, useRun } from '../state/screens/run.ts';
import { Figures } from '../ui/Figures.tsx';
import { Notice } from '../ui/Notice.tsx';
import { clamp, formatShare } from '../ui/numbers.ts';
import { typedNumber, TypedValue } from '../ui/TypedValue.tsx';
import {
  QUALITY_CAPTION,
  qualityPlot,
  qualityTitle,
  rankingCaption,
  rankingPlot,
} from './plots.ts';

interface Props {
  view: WindowView;
  backdrop: Extract<Backdrop, { type: 'window' }>;
  scoreName: string;
}

function Verdict({ view }: { view: WindowView }): ReactElement {
  const lead = view.quality - view.randomQuality;
  const points = isShare(view)
    ? `${Math.abs(100 * lead).toFixed(1)} points`
    : `${Math.abs(lead).toFixed(3)} of ${view.measure}`;
  if (Math.abs(lead) <= view.noise) return <p>This window is within noise of a random subset.</p>;
  if (lead < 0)
    return <Notice>This window loses to a random subset by {points} on the proxy.</Notice>;
  return <p>This window beats a random subset by {points} on the proxy.</p>;
}

export function WindowPanel({ view, backdrop, scoreName }: Props): ReactElement {
  const { profile, isShared } = backdrop;
  const [given, { task }] = [useRun(givenValues), useSummary()];
  const worded = (text: string): string => inTaskWords(task, text);
  const spell = (quality: number): string =>
    isShare(view) ? formatShare(quality) : quality.toFixed(3);
  const last = 100 - view.width;
  const moved = typeof given.start === 'number';
  const start = Math.min(last, moved ? Number(given.start) : view.start);
  // Rounded upwards at the end, so that the easiest window can always be reached.
  const moveTo = (percent: number): void =>
    setParameter(
      'start',
      Math.min(
        100,
        percent >= last ? Math.ceil(10 * last) / 10 : Math.round(10 * Math.max(0, percent)) / 10,
      ),
    );

  const slider = { label: 'Window start', value: start, max: last, step: 1, onChange: moveTo };
  const carry = {
    onMove: (x: number, pressed: number) => moveTo(x - clamp(pressed - start, 0, view.width)),
    onClick: (x: number) => moveTo(x - view.width / 2),
  };
  const typedStart = (
    <TypedValue
      label="Window start, typed"
      value={String(moved ? given.start : Number(start.toFixed(2)))}
      onCommit={(text) => setParameter('start', typedNumber(text, 0, 100))}
    />
  );
  return (
    <>
      <figure>
        <div className="row">
          <p className="spacer">Difficulty ranking</p>
          {moved ? (
            <button className="link" onClick={() => setParameter('start', undefined)}>
              Back to the best window
            </button>
          ) : (
            <span className="caption">Drag the window</span>
          )}
        </div>
        <figcaption className="caption">
          {scoreName}
          {isShared ? ', among all rows' : worded(', within each class')}
        </figcaption>
        <Chart
          caption={rankingCaption(scoreName, isShared, task)}
          height={120}
          options={rankingPlot(profile, start, view.width)}
          drag={carry}
          slider={slider}
        />
      </figure>
      <figure>
        <p>Quality of each window</p>
        <figcaption className="caption">
          {qualityTitle(view, task)}; the band is within noise of the best
        </figcaption>
        <Chart
          caption={{ ...QUALITY_CAPTION, y: qualityTitle(view, task) }}
          height={170}
          options={qualityPlot(view)}
          drag={{ onMove: moveTo, onClick: moveTo }}
          slider={{ ...slider, label: 'Window start, on the quality curve' }}
        />
      </figure>
      <Figures
        figures={[
          {
            name: 'Start (%)',
            help: `The share of ${isShared ? 'all rows' : worded('each class')}, from the hardest, that the window skips`,
            value: typedStart,
          },
          { name: 'This window', value: spell(view.quality) },
          { name: 'Random', value: spell(view.randomQuality) },
        ]}
      />
      <Verdict view={view} />
      <p className="small muted">
        {isShared && worded("Each class fills its share of the budget from the window's start. ")}
        The proxy is a ridge {task === 'classification' ? 'classifier' : 'regression'} trained on
        the window, and tested on {formatCount(view.judgedRows)}
        {given.noisy ? ' of the easier rows' : ' training rows'}.
      </p>
    </>
  );
}
