import { useEffect } from 'react';
import { UNTOUCHED } from '../../protocol/dataset/edits.ts';
import { useActions } from '../state/commands/actions.ts';
import { useSummary } from '../state/dataset/dataset.ts';
import { useView } from '../state/view/view.ts';

export interface Cursor {
  /** Undefined for an empty list. */
  row: number | undefined;
  position: number;
  moveTo(row: number): void;
  /** To the next row that `isOpen`, going round. False where there is none but this one. */
  advance(isOpen: (row: number) => boolean): boolean;
}

/** The place in a list of rows, which the arrow keys move. It starts on the first open row. */
export function useCursor(rows: Int32Array, isOpenAtFirst?: (row: number) => boolean): Cursor {
  const [wanted, { states }] = [useView((view) => view.cursor), useSummary().edits];
  const found = wanted === null ? -1 : rows.indexOf(wanted);
  const firstOpen = (): number =>
    rows.findIndex(isOpenAtFirst ?? ((row) => states[row] === UNTOUCHED));
  const position = found >= 0 ? found : Math.max(0, firstOpen());
  const row = rows.at(position);
  useEffect(() => useView.setState({ cursor: row ?? null }), [row]);

  const moveTo = (next: number): void => {
    // A clicked button would otherwise keep Enter for itself.
    if (document.activeElement instanceof HTMLButtonElement) document.activeElement.blur();
    useView.setState({ cursor: next });
  };
  useActions([
    {
      title: 'Next row',
      keys: ['ArrowRight', 'ArrowDown'],
      disabled: position + 1 >= rows.length,
      run: () => moveTo(rows[position + 1]),
    },
    {
      title: 'Previous row',
      keys: ['ArrowLeft', 'ArrowUp'],
      disabled: position === 0,
      run: () => moveTo(rows[position - 1]),
    },
  ]);
  const advance: Cursor['advance'] = (isOpen) => {
    const next =
      rows.subarray(position + 1).find(isOpen) ?? rows.subarray(0, position).find(isOpen);
    if (next !== undefined) moveTo(next);
    return next !== undefined;
  };
  return { row, position, moveTo, advance };
}
