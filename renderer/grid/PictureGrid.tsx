import type { ReactElement } from 'react';
import { isLabelled } from '../labels/row-labels.ts';
import { RowLabel } from '../labels/RowLabel.tsx';
import { useSummary } from '../state/dataset/dataset.ts';
import { showDetail, useView } from '../state/view/view.ts';
import { EditMark } from './EditMark.tsx';
import { Lines } from './Lines.tsx';
import { Picture } from './Picture.tsx';
import { ReasonText } from './ReasonText.tsx';
import type { RowsProps } from './rows-props.ts';

const TILE_WIDTH = 78;
const TILE_HEIGHT = 98;
const NOTE_HEIGHT = 16;
const REASON = { width: 116, height: 44 };

export function PictureGrid(props: RowsProps): ReactElement {
  const summary = useSummary();
  const { rows, cursor, note, hasReasons, labels, onChoose = showDetail } = props;
  return (
    <Lines
      rows={rows}
      cursor={cursor}
      lineHeight={TILE_HEIGHT + (note ? NOTE_HEIGHT : 0) + (hasReasons ? REASON.height : 0)}
      perLine={(width) => Math.floor(width / (hasReasons ? REASON.width : TILE_WIDTH))}
    >
      {(row) => (
        <button
          onClick={() => onChoose(row)}
          key={row}
          className="tile"
          data-row={row}
          aria-current={row === cursor}
          onPointerEnter={({ currentTarget }) => {
            const { left, width, top } = currentTarget.getBoundingClientRect();
            useView.setState({ hover: { row, at: { x: left + width / 2, y: top + 10 } } });
          }}
        >
          <Picture row={row} />
          <EditMark row={row} />
          <span className="row">
            {isLabelled(summary) ? <RowLabel row={row} of={labels} /> : `Row ${row}`}
          </span>
          {note && <span className="row">{note.of(row)}</span>}
          {hasReasons && <ReasonText row={row} />}
        </button>
      )}
    </Lines>
  );
}
