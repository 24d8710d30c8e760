import { useEffect, useMemo, type ReactElement } from 'react';
import { DROPPED } from '../../protocol/dataset/edits.ts';
import { counted } from '../../protocol/words.ts';
import { useDetail } from '../detail/use-detail.ts';
import { useCursor } from '../edits/cursor.ts';
import { Workspace } from '../frame/Workspace.tsx';
import { Rows } from '../grid/Rows.tsx';
import { QueueSettings } from '../label/QueueSettings.tsx';
import { hasLabel } from '../labels/row-labels.ts';
import { MapPanel } from '../map/MapPanel.tsx';
import { useSummary } from '../state/dataset/dataset.ts';
import { takeStep } from '../state/dataset/edits.ts';
import { nextBatch, useLabelling } from '../state/screens/labelling.ts';
import { maskOf } from '../state/view/masks.ts';
import { ActionButton } from '../ui/ActionButton.tsx';
import { JobProgress, useJob } from '../ui/JobProgress.tsx';
import { Section } from '../ui/Section.tsx';
import { BoxEditor } from './BoxEditor.tsx';

const NO_ROWS = new Int32Array();
const PURPOSE =
  'Winnow does not draw boxes. Here it chooses which pictures to send for annotation.';

function QueuedPicture({ row }: { row: number }): ReactElement {
  return (
    <Section title={`Picture ${row}`}>
      <BoxEditor detail={useDetail(row)} />
    </Section>
  );
}

function Batch({ unannotated }: { unannotated: number }): ReactElement {
  const [{ queue, started }, { rowCount }, job] = [useLabelling(), useSummary(), useJob('queue')];
  useEffect(() => void (started || nextBatch()), [started]);
  const rows = queue?.rows ?? NO_ROWS;
  const [cursor, picked] = [
    useCursor(rows),
    useMemo(() => maskOf(rows, rowCount), [rows, rowCount]),
  ];
  const setAside = {
    title: `Mark ${counted(rows.length, 'picture')} as sent`,
    disabled: rows.length === 0 || job !== undefined,
    run: () => void takeStep({ edit: { skip: [...rows] } }).then(nextBatch),
  };
  return (
    <Workspace
      wide
      settings={<QueueSettings unlabelled={unannotated} />}
      map={<MapPanel picked={picked} names={['Queued', 'Others']} />}
      below={
        <section className="grid-panel" aria-label="Batch">
          {rows.length > 0 ? (
            <Rows rows={rows} cursor={cursor.row} onChoose={cursor.moveTo} />
          ) : (
            <div className="placeholder">
              {job ? <JobProgress job={job} /> : 'There is no batch.'}
            </div>
          )}
        </section>
      }
      sideName="Picture to annotate"
      side={
        <>
          {cursor.row !== undefined && <QueuedPicture row={cursor.row} />}
          <Section title="Annotating">
            <p className="muted">
              {PURPOSE} Export the batch, draw its boxes in an annotation tool, and add them to the
              dataset's files. Your edits follow when you open the project again.
            </p>
            <ActionButton action={setAside} />
            <p className="small muted">Later batches then leave these pictures out.</p>
          </Section>
        </>
      }
    />
  );
}

/** The Label screen of a detection dataset. */
export function AnnotationScreen(): ReactElement {
  const summary = useSummary();
  const unannotated = useMemo(() => {
    const { edits, training, excluded } = summary;
    const unusable = new Set(excluded.map(({ row }) => row));
    return edits.states.filter(
      (state, row) =>
        state !== DROPPED && training?.[row] !== 0 && !unusable.has(row) && !hasLabel(summary, row),
    ).length;
  }, [summary]);
  if (unannotated > 0) return <Batch unannotated={unannotated} />;
  return (
    <main className="placeholder">
      <p>
        {PURPOSE} Every training picture of this dataset has its annotation.
        <br />
        To correct a box's class, or to drop a box, use Review.
      </p>
    </main>
  );
}
