import { useEffect, useMemo, type ReactElement } from 'react';
import { UNLABELLED } from '../../protocol/dataset/dataset.ts';
import { DROPPED } from '../../protocol/dataset/edits.ts';
import { useCursor } from '../edits/cursor.ts';
import { EditsPanel } from '../edits/EditsPanel.tsx';
import { Workspace } from '../frame/Workspace.tsx';
import { hasLabel, sourceLabelsOf } from '../labels/row-labels.ts';
import { MapPanel } from '../map/MapPanel.tsx';
import { RecordingPanel } from '../recording/RecordingPanel.tsx';
import { useSummary } from '../state/dataset/dataset.ts';
import { nextBatch, useLabelling } from '../state/screens/labelling.ts';
import { maskOf } from '../state/view/masks.ts';
import { AskPanel } from './AskPanel.tsx';
import { LabelModes } from './LabelModes.tsx';
import { LabelTabs } from './LabelTabs.tsx';
import { PseudoSettings } from './PseudoSettings.tsx';
import { QueueSettings } from './QueueSettings.tsx';
import { SimulationScreen } from './SimulationScreen.tsx';

const NO_ROWS = new Int32Array();

function LabellingScreen({ unlabelled }: { unlabelled: number }): ReactElement {
  const [{ queue, started, tab, pseudo }, { rowCount, labels }] = [useLabelling(), useSummary()];
  useEffect(() => void (started || unlabelled === 0 || nextBatch()), [started, unlabelled]);
  const rows = queue?.rows ?? NO_ROWS;
  const cursor = useCursor(rows);

  const proposed = tab === 'pseudo' ? pseudo?.labels : undefined;
  const shown = useMemo(() => {
    if (!proposed) return { picked: queue && maskOf(queue.rows, rowCount) };
    return {
      picked: Uint8Array.from(proposed, (label) => Number(label !== UNLABELLED)),
      labels: labels.map((label, row) => (label === UNLABELLED ? proposed[row] : label)),
    };
  }, [proposed, queue, rowCount, labels]);
  return (
    <Workspace
      wide
      settings={
        <>
          <LabelModes mode="label" />
          <QueueSettings unlabelled={unlabelled} />
          <RecordingPanel />
          <EditsPanel />
          <PseudoSettings unlabelled={unlabelled} />
        </>
      }
      map={<MapPanel {...shown} names={[proposed ? 'Proposed' : 'Queued', 'Others']} />}
      below={<LabelTabs cursor={cursor} unlabelled={unlabelled} />}
      sideName="Row to label"
      side={<AskPanel cursor={cursor} unlabelled={unlabelled} />}
    />
  );
}

/** A dataset that came with all its labels opens on the simulation. */
export function LabelScreen(): ReactElement {
  const summary = useSummary();
  const wanted = useLabelling((labelling) => labelling.mode);
  const unlabelled = useMemo(() => {
    const { labels, training, edits, excluded } = summary;
    const unusable = new Set(excluded.map(({ row }) => row));
    const isOpen = (_: number, row: number): boolean =>
      !hasLabel(summary, row) &&
      training?.[row] !== 0 &&
      edits.states[row] !== DROPPED &&
      !unusable.has(row);
    return labels.filter(isOpen).length;
  }, [summary]);
  const hadGaps = useMemo(() => {
    const source = sourceLabelsOf(summary);
    return source.labels.some((_, row) => !hasLabel(source, row) && summary.training?.[row] !== 0);
  }, [summary]);
  const mode = wanted ?? (hadGaps ? 'label' : 'simulate');
  return mode === 'label' ? <LabellingScreen unlabelled={unlabelled} /> : <SimulationScreen />;
}
