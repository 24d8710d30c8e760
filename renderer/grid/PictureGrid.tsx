import type { ReactElement } from 'react';
import type { Task } from '../../protocol/dataset/tasks.ts';
import { isLabelled } from '../labels/row-labels.ts';
import { RowLabel } from '../labels/RowLabel.tsx';
import { useSummary } from '../state/dataset/dataset.ts';
import { showDetail, useView } from '../state/view/view.ts';
import { EditMark } from './EditMark.tsx';
import { Lines } from './Lines.tsx';
import { Picture } from './Picture.tsx';
import { ReasonText } from './ReasonText.tsx';
import type { RowsProps } from './rows-props.ts';

const TILE = { width: 78, height: 98 };
/** A picture with boxes needs more room. */
const WIDE_TILE = { width: 132, height: 121 };
/** Up to three lines of labels. */
const TALL_TILE = { width: 78, height: 128 };
const TILES: Partial<Record<Task, typeof TILE>> = {
  detection: WIDE_TILE,
  'multi-label': TALL_TILE,
};
const NOTE_HEIGHT = 16;
const REASON = { width: 116, height: 44 };

export function PictureGrid(props: RowsProps): ReactElement {
  const summary = useSummary();
  const { rows, cursor, note, hasReasons, labels, onChoose = showDetail } = props;
  const tile = TILES[summary.task] ?? TILE;
  return (
    <Lines
      rows={rows}
      cursor={cursor}
      lineHeight={tile.height + (note ? NOTE_HEIGHT : 0) + (hasReasons ? REASON.height : 0)}
      perLine={(width) => Math.floor(width / Math.max(hasReasons ? REASON.width : 0, tile.width))}
    >
      {(row) => (
        <button
          onClick={() => onChoose(row)}
          key={row}
          className={tile === WIDE_TILE ? 'tile wide' : 'tile'}
          data-row={row}
          aria-current={row === cursor}
          onPointerEnter={({ currentTarget }) => {
            const { left, width, top } = currentTarget.getBoundingClientRect();
            useView.setState({ hover: { row, at: { x: left + width / 2, y: top + 10 } } });
          }}
        >
          <Picture row={row} />
          <EditMark row={row} />
          <span className={tile === TALL_TILE ? 'row stacked' : 'row'}>
            {isLabelled(summary) ? <RowLabel row={row} of={labels} /> : `Row ${row}`}
          </span>
          {note && <span className="row">{note.of(row)}</span>}
          {hasReasons && <ReasonText row={row} />}
        </button>
      )}
    </Lines>
  );
}
