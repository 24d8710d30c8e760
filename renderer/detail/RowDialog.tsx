import { Fragment, useEffect, useState, type ReactElement } from 'react';
import type { Neighbour } from '../../protocol/dataset.ts';
import { call } from '../engine/client.ts';
import { Picture } from '../grid/Picture.tsx';
import { PinButtons } from '../method/PinButtons.tsx';
import { openDataset, useSummary } from '../state/dataset.ts';
import { showError } from '../state/jobs.ts';
import { useKept, useScores } from '../state/masks.ts';
import { release, shownRowOf, useRow, type ShownRow } from '../state/rows.ts';
import { useView } from '../state/view.ts';
import { ClassName } from '../ui/ClassName.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { Notice } from '../ui/Notice.tsx';
import { formatScore } from '../ui/numbers.ts';
import './detail.css';

type Detail = ShownRow & { neighbours: Neighbour[] };

function useDetail(row: number): Detail | undefined {
  const [detail, setDetail] = useState<Detail>();
  useEffect(() => {
    const [{ id }, leaving] = [openDataset().handle, new AbortController()];
    const asked = [
      call(id, 'rows', { rows: [row], full: true }, leaving),
      call(id, 'neighbours', { row }, leaving),
    ] as const;
    Promise.all(asked).then(
      ([[found], neighbours]) => setDetail({ ...shownRowOf(found), neighbours }),
      showError,
    );
    return () => leaving.abort();
  }, [row]);
  useEffect(() => () => detail && release(detail), [detail]);
  return detail;
}

function NeighbourCard({ row, distance }: Neighbour): ReactElement {
  const [{ labels, label, hasPictures, textColumns }, kept, shown] = [
    useSummary(),
    useKept(),
    useRow(row),
  ];
  const words = shown?.cells
    .slice(0, textColumns || undefined)
    .map(([, value]) => value)
    .join(' · ');
  return (
    <button
      className="neighbour"
      title={`Row ${row}, at distance ${formatScore(distance)}`}
      onClick={() => useView.setState({ detail: row })}
    >
      {hasPictures ? <Picture row={row} /> : <span className="clipped spacer">{words}</span>}
      <span className="row">{label !== null && <ClassName label={labels[row]} />}</span>
      <span className="muted numeric">
        {row}
        {kept && ` · ${kept[row] ? 'kept' : 'dropped'}`}
      </span>
    </button>
  );
}

/** One row in full, with the rows nearest to it. */
export function RowDialog({ row }: { row: number }): ReactElement {
  const { labels, label, hasPictures, excluded } = useSummary();
  const [kept, scores, detail] = [useKept(), useScores(), useDetail(row)];
  const reason = excluded.find((each) => each.row === row)?.reason;
  const own = detail?.cells ?? [];
  const computed = scores.filter(({ name }) => !own.some(([column]) => column === name));
  const facts = [...own, ...computed.map(({ name, values }) => [name, formatScore(values[row])])];
  const agreeing = detail?.neighbours.filter((each) => labels[each.row] === labels[row]).length;

  const close = (): void => useView.setState({ detail: null });
  const footer = (
    <>
      {!reason && <PinButtons rows={[row]} />}
      <span className="spacer" />
      <button className="button primary" onClick={close}>
        Close
      </button>
    </>
  );
  return (
    <Dialog
      title={`Row ${row}${kept ? `, ${kept[row] ? 'kept' : 'dropped'}` : ''}`}
      width={760}
      footer={footer}
      onClose={close}
    >
      {reason && <Notice>This row is unusable: {reason}.</Notice>}
      <div className="row-detail">
        {detail?.pictureUrl && (
          <img className="picture" src={detail.pictureUrl} alt={`Row ${row}`} />
        )}
        <dl>
          {label !== null && (
            <>
              <dt className="clipped">{label}</dt>
              <dd className="row">
                <ClassName label={labels[row]} />
              </dd>
            </>
          )}
          {facts.map(([name, value], at) => (
            <Fragment key={at}>
              <dt className="clipped">{name}</dt>
              <dd>{value || '–'}</dd>
            </Fragment>
          ))}
        </dl>
      </div>
      {detail && detail.neighbours.length > 0 && (
        <section className="stack" aria-label="Nearest rows">
          <p>
            <strong>Nearest rows</strong>{' '}
            {labels[row] >= 0 && (
              <span className="muted">
                {agreeing} of {detail.neighbours.length} have this row's label
              </span>
            )}
          </p>
          <div className={hasPictures ? 'neighbour-tiles' : 'neighbour-lines'}>
            {detail.neighbours.map((each) => (
              <NeighbourCard key={each.row} {...each} />
            ))}
          </div>
        </section>
      )}
    </Dialog>
  );
}
