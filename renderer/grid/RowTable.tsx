import type { CSSProperties, ReactElement } from 'react';
import { isLabelled, type RowLabels } from '../labels/row-labels.ts';
import { RowLabel } from '../labels/RowLabel.tsx';
import { useSummary } from '../state/dataset/dataset.ts';
import { useRow } from '../state/dataset/rows.ts';
import { useScore } from '../state/view/masks.ts';
import { showDetail, useView } from '../state/view/view.ts';
import { formatScore } from '../ui/numbers.ts';
import { EditMark } from './EditMark.tsx';
import { Lines } from './Lines.tsx';
import { ReasonText } from './ReasonText.tsx';
import type { RowsProps } from './rows-props.ts';

const LINE_HEIGHT = 26;

/** As wide as nine in ten class names need, or two of them for a set, where the table has the room. */
function labelWidth({ classes, values }: RowLabels): CSSProperties {
  const lengths = classes.map(({ name }) => name.length).sort((a, b) => a - b);
  const isNumber = values?.task === 'regression';
  const one = 0.85 * (isNumber ? 7 : (lengths[Math.floor(0.9 * lengths.length)] ?? 0)) + 5;
  const [label, note] = values && !isNumber ? [2 * one, 1.5 * one] : [one, one];
  return { '--label-width': `${label}ch`, '--note-width': `${note}ch` } as CSSProperties;
}

function Line({ row, ...props }: RowsProps & { row: number }): ReactElement {
  const summary = useSummary();
  const { shownColumns, textColumns, excluded } = summary;
  const { cursor, note, hasReasons, hidesScore, labels, onChoose = showDetail } = props;
  const [score, shown] = [useScore(), useRow(row)];
  const reason = excluded.find((each) => each.row === row)?.reason;
  return (
    <button
      className="table-line"
      onClick={() => onChoose(row)}
      aria-current={row === cursor}
      data-row={row}
      onPointerEnter={() => useView.setState({ hover: { row } })}
    >
      <span className="table-number muted">{row}</span>
      <EditMark row={row} />
      {isLabelled(summary) && (
        <span className="row table-label">
          <RowLabel row={row} of={labels} />
        </span>
      )}
      {note && <span className="row table-label">{note.of(row)}</span>}
      {hasReasons && <ReasonText row={row} />}
      {score && !note && !hidesScore && (
        <span className="clipped table-score">{formatScore(score.values[row])}</span>
      )}
      {reason && !hasReasons ? (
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

export function RowTable(props: RowsProps): ReactElement {
  const { rows, cursor, note, hasReasons, hidesScore } = props;
  const [summary, score] = [useSummary(), useScore()];
  const { label, shownColumns, textColumns } = summary;
  const header = (
    <div className="table-line table-header">
      <span className="table-number">Row</span>
      {isLabelled(summary) && <span className="clipped table-label">{label ?? 'Label'}</span>}
      {note && <span className="clipped table-label">{note.title}</span>}
      {hasReasons && <span className="reason">Reason</span>}
      {score && !note && !hidesScore && (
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
    <div className="row-table" style={labelWidth(summary)}>
      <Lines rows={rows} cursor={cursor} lineHeight={LINE_HEIGHT} perLine={() => 1} header={header}>
        {(row) => <Line key={row} row={row} {...props} />}
      </Lines>
    </div>
  );
}
