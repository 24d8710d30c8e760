/** How the boxes are shown, and what has been made of each. */
import { datasetStore } from '../state/dataset/dataset-store.ts';
import { useSummary } from '../state/dataset/dataset.ts';
import { useRowLabels } from '../state/view/step-rows.ts';

interface BoxView {
  areHidden: boolean;
  /** A picture's row, and a position in its list. */
  chosen: { row: number; box: number } | null;
}

export const useBoxView = datasetStore<BoxView>(() => ({ areHidden: false, chosen: null }));

export function chooseBox(row: number, box: number | undefined): void {
  useBoxView.setState({ chosen: box === undefined ? null : { row, box } });
}

/** Undefined unless the chosen box is one of this picture's. */
export function useChosenBox(row: number): number | undefined {
  return useBoxView(({ chosen }) => (chosen?.row === row ? chosen.box : undefined));
}

export interface BoxStanding {
  /** A position in the classes. A dropped box has the one that it would come back with. */
  label: number;
  /** A position in `rowStates`. */
  state: number;
}

/** The boxes of the picture in that row, in either view. On Select, with the steps' corrections. */
export function useBoxStandings(picture: number): BoxStanding[] {
  const [{ boxes }, { values }] = [useSummary().edits, useRowLabels()];
  if (!boxes) return [];
  const [first, beyond] = [boxes.starts[picture], boxes.starts[picture + 1]];
  const shown = values?.task === 'detection' ? values.sets[values.ofRow[picture]] : undefined;
  return Array.from(boxes.labels.subarray(first, beyond), (label, at) => ({
    label: shown && shown[at] >= 0 ? shown[at] : label,
    state: boxes.states[first + at],
  }));
}
