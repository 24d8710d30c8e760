import { useEffect, useState, type ReactElement } from 'react';
import { datasetIdOf } from '../../protocol/calls/object-view.ts';
import { placeOfBox } from '../../protocol/dataset/boxes.ts';
import { DROPPED, type EditedBoxes } from '../../protocol/dataset/edits.ts';
import type { Detail } from '../detail/use-detail.ts';
import { call } from '../engine/client.ts';
import { useActions } from '../state/commands/actions.ts';
import { openDataset, useSummary } from '../state/dataset/dataset.ts';
import { release, shownRowOf, type ShownRow } from '../state/dataset/rows.ts';
import { showError } from '../state/jobs.ts';
import { BoxedPicture } from './BoxedPicture.tsx';
import { NoPicture } from './NoPicture.tsx';
import { showPictureOf } from './view-switch.ts';

function usePlace(object: number): { row: number; box: number } {
  return placeOfBox((useSummary().edits.boxes as EditedBoxes).starts, object);
}

/** The picture that a row was cropped from, with its box marked. */
function BoxInPicture({ row: object }: { row: number }): ReactElement {
  const { row, box } = usePlace(object);
  const [picture, setPicture] = useState<ShownRow & { row: number }>();
  useEffect(() => {
    const [id, leaving] = [datasetIdOf(openDataset().handle.id), new AbortController()];
    call(id, 'rows', { rows: [row], full: true }, leaving).then(
      ([found]) => setPicture({ ...shownRowOf(found), row }),
      showError,
    );
    return () => leaving.abort();
  }, [row]);
  useEffect(() => () => picture && release(picture), [picture]);
  if (picture?.row !== row || !picture.pictureUrl) return <span className="picture boxed" />;
  const { pictureUrl, boxes = [] } = picture;
  return <BoxedPicture row={row} url={pictureUrl} boxes={boxes} size="card" chosen={box} />;
}

/** Says which picture a row of the object view belongs to, and leads there. */
function PictureLink({ row: object }: { row: number }): ReactElement {
  const [{ row, box }, { states, boxes }] = [usePlace(object), useSummary().edits];
  const open = { title: 'Open its picture', keys: ['P'], run: () => void showPictureOf(object) };
  useActions([open]);
  const isPictureDropped = states[object] === DROPPED && boxes?.states[object] !== DROPPED;
  return (
    <p className="small muted">
      Box {box} of{' '}
      <button className="link" title={`${open.title} (P)`} onClick={open.run}>
        picture {row}
      </button>
      {isPictureDropped && ', which you have dropped. Bringing the box back brings that back too.'}
    </p>
  );
}

/** A row of the object view: its crop, beside its picture. */
export function ObjectInFull({
  detail: { row, content, retry },
}: {
  detail: Detail;
}): ReactElement {
  return (
    <>
      <div className="object-in-full" data-testid="row-in-full" data-row={row}>
        {content?.pictureUrl ? (
          <img className="picture" src={content.pictureUrl} alt={`Row ${row}`} />
        ) : (
          <NoPicture className="picture" content={content} retry={retry} />
        )}
        <BoxInPicture row={row} />
      </div>
      <PictureLink row={row} />
    </>
  );
}
