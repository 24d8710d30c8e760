import { useEffect, useRef } from 'react';
import { UNTOUCHED } from '../../protocol/dataset/edits.ts';
import { useActions, type Action } from '../state/commands/actions.ts';
import { useSummary } from '../state/dataset/dataset.ts';
import { useView } from '../state/view/view.ts';

export interface Cursor {
  /** Undefined for an empty list. */
  row: number | undefined;
  /** Undefined while the row on show is one that undo or redo changed outside the list. */
  position: number | undefined;
  moveTo(row: number): void;
  /** From a row outside the list, back to the place that the cursor left. */
  goBack(): void;
  /** To the next row that `isOpen`, going round. False where there is none but this one. */
  advance(isOpen: (row: number) => boolean): boolean;
}

/** The place in a list of rows, which the arrow keys move. It starts on the first open row. */
export function useCursor(rows: Int32Array, isOpenAtFirst?: (row: number) => boolean): Cursor {
  const [wanted, changed] = [useView((view) => view.cursor), useView((view) => view.changedRow)];
  const { states } = useSummary().edits;
  const found = wanted === null ? -1 : rows.indexOf(wanted);
  const isOutside = found < 0 && wanted !== null && wanted === changed;
  const firstOpen = (): number =>
    rows.findIndex(isOpenAtFirst ?? ((row) => states[row] === UNTOUCHED));
  const position = found >= 0 ? found : Math.max(0, firstOpen());
  const row = isOutside ? wanted : rows.at(position);

  const lastInside = useRef<number | null>(null);
  useEffect(() => {
    if (isOutside) return;
    lastInside.current = row ?? null;
    useView.setState({ cursor: row ?? null, changedRow: null });
  }, [row, isOutside, changed]);

  const moveTo = (next: number | null): void => {
    // A clicked button would otherwise keep Enter for itself.
    if (document.activeElement instanceof HTMLButtonElement) document.activeElement.blur();
    useView.setState({ cursor: next, changedRow: null });
  };
  const goBack = (): void => moveTo(lastInside.current);
  const step = (title: string, keys: string[], to: number): Action => ({
    title,
    keys,
    disabled: !isOutside && (to < 0 || to >= rows.length),
    run: () => (isOutside ? goBack() : moveTo(rows[to])),
  });
  useActions([
    step('Next row', ['ArrowRight', 'ArrowDown'], position + 1),
    step('Previous row', ['ArrowLeft', 'ArrowUp'], position - 1),
  ]);
  const advance: Cursor['advance'] = (isOpen) => {
    const start = isOutside ? Math.max(0, rows.indexOf(lastInside.current ?? -1)) : position;
    const next =
      rows.subarray(isOutside ? start : start + 1).find(isOpen) ??
      rows.subarray(0, start).find(isOpen);
    if (next !== undefined) moveTo(next);
    else if (isOutside) goBack();
    return next !== undefined;
  };
  return { row, position: isOutside ? undefined : position, moveTo, goBack, advance };
}
