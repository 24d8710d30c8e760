import { viewStore } from '../dataset/dataset-store.ts';
import { NO_SEARCH, setSearch } from './search.ts';

export type ColourBy = 'class' | 'score' | 'kept';
export type Screen = 'select' | 'review' | 'compare' | 'label' | 'schedule' | 'compress';
export type GridTab = 'step' | 'kept' | 'dropped' | 'lassoed' | 'pinned';
export type GridOrder = 'highest' | 'lowest' | 'row';

export interface Brush {
  /** The name of the score that it was drawn on. */
  score: string;
  low: number;
  high: number;
}

/** What the curator is looking at. None of it changes which rows are kept. */
interface ViewState {
  screen: Screen;
  colourBy: ColourBy;
  /** Null: the method's own. */
  scoreName: string | null;
  /** The classes to show; all when empty. */
  classes: ReadonlySet<number>;
  brush: Brush | null;
  /** 1 for each row inside the lasso. */
  lasso: Uint8Array | null;
  /** The row under the pointer and, if its preview should show, where. */
  hover: { row: number; at?: { x: number; y: number } } | null;
  /** The class whose sphere is shown in detail. */
  focus: number;
  tab: GridTab;
  orders: Record<Exclude<GridTab, 'step' | 'pinned'>, GridOrder> & { pinned?: GridOrder };
  /** The position of the step that is shown in place of the method. */
  step: number | null;
  /** The row that is open in full. */
  detail: number | null;
  /** The row that is being reviewed or labelled. */
  cursor: number | null;
  /** The row that undo or redo has changed. The cursor may rest on it outside the list on show. */
  changedRow: number | null;
  exporting: boolean;
}

const initial: ViewState = {
  screen: 'select',
  colourBy: 'class',
  scoreName: null,
  classes: new Set(),
  brush: null,
  lasso: null,
  hover: null,
  focus: 0,
  tab: 'kept',
  orders: { kept: 'row', dropped: 'highest', lassoed: 'row' },
  step: null,
  detail: null,
  cursor: null,
  changedRow: null,
  exporting: false,
};

export const useView = viewStore<ViewState>(() => initial);

export function showScreen(screen: Screen): void {
  useView.setState({ screen, hover: null, cursor: null });
}

export function toggleClass(label: number): void {
  const classes = new Set(useView.getState().classes);
  if (!classes.delete(label)) classes.add(label);
  useView.setState({ classes, ...(classes.has(label) && label >= 0 && { focus: label }) });
}

/** Shows a step's settings and its rows, or for null the method's. */
export function showStep(step: number | null): void {
  const { tab } = useView.getState();
  useView.setState({ step, tab: step !== null ? 'step' : tab === 'step' ? 'kept' : tab });
}

export function showDetail(row: number): void {
  useView.setState({ detail: row, hover: null });
}

export function setLasso(lasso: Uint8Array | null): void {
  const { tab } = useView.getState();
  useView.setState({ lasso, tab: lasso ? 'lassoed' : tab === 'lassoed' ? 'kept' : tab });
}

export function clearFilters(): void {
  setLasso(null);
  setSearch(NO_SEARCH);
  useView.setState({ classes: initial.classes, brush: null });
}
