import type { ReactElement } from 'react';
import { useSummary } from '../state/dataset/dataset.ts';
import './grid.css';
import { PictureGrid } from './PictureGrid.tsx';
import type { RowsProps } from './rows-props.ts';
import { RowTable } from './RowTable.tsx';

/** Pictures where the dataset has them, and otherwise a table. */
export function Rows(props: RowsProps): ReactElement {
  return useSummary().hasPictures ? <PictureGrid {...props} /> : <RowTable {...props} />;
}
