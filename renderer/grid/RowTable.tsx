import type { ReactElement } from 'react';
import { useSummary } from '../state/dataset.ts';
import { useScore } from '../state/masks.ts';
import { useRow } from '../state/rows.ts';
import { showDetail, useView } from '../state/view.ts';
import { ClassName } from '../ui/ClassName.tsx';
import { formatScore } from '../ui/numbers.ts';
import { Lines } from './Lines.tsx';

const LINE_HEIGHT = 26;

function Line({ row }: { row: number }): ReactElement {
  const { labels, label, shownColumns, textColumns, excluded } = useSummary();
  const [score, shown] = [useScore(), useRow(row)];
  const reason = excluded.find((each) => each.row === row)?.reason;
  return (
    <button
      className="table-line"
      onClick={() => showDetail(row)}
      data-row={row}
      onPointerEnter={() => useView.setState({ hover: { row } })}
    >
      <span className="table-number muted">{row}</span>
      {label !== null && (
        <span className="row table-label">
          <ClassName label={labels[row]} />
        </span>
      )}
      {score && <span className="clipped table-score">{formatScore(score.values[row])}</span>}
      {reason ? (
        <span className="clipped table-reason">Unusable: {reason}</span>
      ) : (
        shownColumns.map((name, column) => (
          <span key={name} className={column < textColumns ? 'clipped table-text' : 'clipped'}>
            {shown?.cells[column][1]}
          </span>
        ))
      )}
    </button>
  );
}

export function RowTable({ rows }: { rows: Int32Array }): ReactElement {
  const [{ label, shownColumns, textColumns }, score] = [useSummary(), useScore()];
  const header = (
    <div className="table-line table-header">
      <span className="table-number">Row</span>
      {label !== null && <span className="clipped table-label">{label}</span>}
      {score && (
        <span className="clipped table-score" title={score.name}>
          {score.name}
        </span>
      )}
      {shownColumns.map((name, column) => (
        <span
          key={name}
          className={column < textColumns ? 'clipped table-text' : 'clipped'}
          title={name}
        >
          {name}
        </span>
      ))}
    </div>
  );
  return (
    <Lines rows={rows} lineHeight={LINE_HEIGHT} perLine={() => 1} header={header}>
      {(row) => <Line key={row} row={row} />}
    </Lines>
  );
}
