import type { ReactElement } from 'react';
import { useSummary } from '../state/dataset/dataset.ts';
import { showDetail, useView } from '../state/view/view.ts';
import { ClassName } from '../ui/ClassName.tsx';
import { EditMark } from './EditMark.tsx';
import { Lines } from './Lines.tsx';
import { Picture } from './Picture.tsx';
import type { RowsProps } from './rows-props.ts';

const TILE_WIDTH = 78;
const TILE_HEIGHT = 98;
const NOTE_HEIGHT = 16;

export function PictureGrid(props: RowsProps): ReactElement {
  const summary = useSummary();
  const { rows, cursor, note, labels = summary.labels, onChoose = showDetail } = props;
  return (
    <Lines
      rows={rows}
      cursor={cursor}
      lineHeight={TILE_HEIGHT + (note ? NOTE_HEIGHT : 0)}
      perLine={(width) => Math.floor(width / TILE_WIDTH)}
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
            {summary.classes.length === 0 ? `Row ${row}` : <ClassName label={labels[row]} />}
          </span>
          {note && <span className="row">{note.of(row)}</span>}
        </button>
      )}
    </Lines>
  );
}
