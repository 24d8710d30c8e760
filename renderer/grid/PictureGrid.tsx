import type { ReactElement } from 'react';
import { useSummary } from '../state/dataset.ts';
import { showDetail, useView } from '../state/view.ts';
import { ClassName } from '../ui/ClassName.tsx';
import { Lines } from './Lines.tsx';
import { Picture } from './Picture.tsx';

const TILE_WIDTH = 78;
const TILE_HEIGHT = 98;

export function PictureGrid({ rows }: { rows: Int32Array }): ReactElement {
  const { labels, label } = useSummary();
  return (
    <Lines rows={rows} lineHeight={TILE_HEIGHT} perLine={(width) => Math.floor(width / TILE_WIDTH)}>
      {(row) => (
        <button
          onClick={() => showDetail(row)}
          key={row}
          className="tile"
          data-row={row}
          onPointerEnter={({ currentTarget }) => {
            const { left, width, top } = currentTarget.getBoundingClientRect();
            useView.setState({ hover: { row, at: { x: left + width / 2, y: top + 10 } } });
          }}
        >
          <Picture row={row} />
          <span className="row">
            {label === null ? `Row ${row}` : <ClassName label={labels[row]} />}
          </span>
        </button>
      )}
    </Lines>
  );
}
