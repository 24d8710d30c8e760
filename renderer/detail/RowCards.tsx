import type { ReactElement } from 'react';
import { EditMark } from '../grid/EditMark.tsx';
import { Picture } from '../grid/Picture.tsx';
import { agreementOf } from '../labels/agreement.ts';
import { hasLabel } from '../labels/row-labels.ts';
import { RowLabel } from '../labels/RowLabel.tsx';
import { useSummary } from '../state/dataset/dataset.ts';
import { useRow } from '../state/dataset/rows.ts';
import { useFate } from '../state/view/masks.ts';
import { useRowLabels } from '../state/view/step-rows.ts';
import { showDetail } from '../state/view/view.ts';
import './detail.css';
import type { Detail } from './use-detail.ts';

export function RowCard({ row }: { row: number }): ReactElement {
  const [{ hasPictures, textColumns }, labels] = [useSummary(), useRowLabels()];
  const [fate, shown] = [useFate(row), useRow(row)];
  const words = shown?.cells
    .slice(0, textColumns || undefined)
    .map(([, value]) => value)
    .filter(Boolean)
    .join(' · ');
  return (
    <button className="neighbour" title={words} onClick={() => showDetail(row)}>
      {hasPictures ? <Picture row={row} /> : <span className="excerpt spacer">{words}</span>}
      <EditMark row={row} />
      {hasLabel(labels, row) && (
        <span className="row" data-task={labels.values?.task}>
          <RowLabel row={row} wraps={labels.values !== undefined} />
        </span>
      )}
      <span className="muted numeric" data-fate={fate}>
        {row}
        {fate && ` · ${fate}`}
      </span>
    </button>
  );
}

interface Props {
  title: string;
  remark?: string;
  rows: number[];
}

/** A few rows, each of which opens in full. */
export function RowCards({ title, remark, rows }: Props): ReactElement | null {
  const { hasPictures } = useSummary();
  if (rows.length === 0) return null;
  return (
    <section className="stack" aria-label={title}>
      <p>
        <strong>{title}</strong> <span className="muted">{remark}</span>
      </p>
      <div className={hasPictures ? 'neighbour-tiles' : 'neighbour-lines'}>
        {rows.map((row) => (
          <RowCard key={row} row={row} />
        ))}
      </div>
    </section>
  );
}

export function Neighbours({ detail }: { detail: Detail }): ReactElement | null {
  const labels = useRowLabels();
  if (!detail.neighbours) return null;
  const rows = detail.neighbours.map(({ row }) => row);
  const remark = agreementOf(labels, detail.row, rows);
  return <RowCards title="Nearest rows" remark={remark} rows={rows} />;
}
