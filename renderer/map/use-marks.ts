import { useMemo } from 'react';
import type { ScoreColumn } from '../../protocol/dataset/dataset.ts';
import { hasLabel, isLabelled } from '../labels/row-labels.ts';
import { useValueScale } from '../labels/use-class-colour.ts';
import { useSummary } from '../state/dataset/dataset.ts';
import { useChosenStep } from '../state/screens/steps.ts';
import { useFilter, useScore, type Mask } from '../state/view/masks.ts';
import { useRowLabels } from '../state/view/step-rows.ts';
import { useTheme } from '../state/view/theme.ts';
import { useView, type ColourBy } from '../state/view/view.ts';
import { SCORE_COLOURS, themeColour, type Rgb } from '../ui/colours.ts';
import { extent } from '../ui/numbers.ts';
import { byLabel } from './label-colours.ts';
import { marksOf, type Marks, type Styling } from './marks.ts';

/** With the ends of its colour scale, where its values should not decide them. */
export type ColouredScore = ScoreColumn & { range?: [number, number] };

export interface Colouring {
  colourBy: ColourBy;
  /** Only where the colours are by it. */
  score?: ColouredScore;
}

/** The wanted colours, or the next best where the dataset or the method cannot serve them. */
export function useServedColouring(wanted: ColourBy, score: ColouredScore | undefined): Colouring {
  const summary = useSummary();
  if (wanted === 'score' && score) return { colourBy: 'score', score };
  return { colourBy: wanted !== 'kept' && isLabelled(summary) ? 'class' : 'kept' };
}

/** The maps' own. */
export function useColouring(): Colouring {
  return useServedColouring(
    useView((view) => view.colourBy),
    useScore(),
  );
}

function byScore({ values, range }: ColouredScore, missing: Rgb): Styling['colourOf'] {
  const [low, high] = range ?? extent(values);
  const steps = (SCORE_COLOURS.length - 1) / (high - low);
  return (row) => SCORE_COLOURS[Math.round((values[row] - low) * steps)] ?? missing;
}

/** A few rows go on top, where they can be seen. Two large sides mix, so that neither is hidden. */
function smallerSide(kept: Uint8Array, available: number): Mask {
  const share = kept.reduce((sum, value) => sum + value, 0) / available;
  if (share <= 1 / 3 || share === 1) return kept;
  return share >= 2 / 3 ? kept.map((value) => 1 - value) : null;
}

/** Dropped rows have a colour, whether a selection or a step drops them. Others are just the rest. */
export function useSideColours(): { picked: 'accent' | 'dropped'; others: 'dropped' | 'faint' } {
  const selects = useView(({ screen }) => screen === 'select' || screen === 'compare');
  if (useChosenStep() !== null) return { picked: 'dropped', others: 'faint' };
  return { picked: 'accent', others: selects ? 'dropped' : 'faint' };
}

export function useMarks(
  { colourBy, score }: Colouring,
  kept: Mask,
  shownLabels?: Int32Array,
): Marks {
  const [{ rowCount, splits }, own, scale] = [useSummary(), useRowLabels(), useValueScale()];
  const chosen = useView((view) => view.classes);
  const theme = useTheme();
  const [filter, lasso] = [useFilter('lasso'), useView((view) => view.lasso)];
  const [{ picked, others }, labelling] = [
    useSideColours(),
    useView((view) => view.screen === 'label'),
  ];

  return useMemo(() => {
    const trace = themeColour('faint', theme);
    const shown =
      filter && lasso ? filter.map((value, row) => value & lasso[row]) : (filter ?? lasso);
    // Many faint rows pile up, and would drown the vivid ones.
    const faintOpacity = rowCount > 20_000 ? 26 : 55;
    const common = { rowCount, trace, filter: shown, vivid: kept, faintOpacity };
    if (score) {
      return marksOf({
        ...common,
        faintOpacity: 2 * faintOpacity,
        colourOf: byScore(score, trace),
      });
    }
    if (colourBy === 'class') {
      const painted = { ...own, labels: shownLabels ?? own.labels };
      const [ink, colourOf] = [themeColour('text', theme), byLabel(painted, chosen, scale)];
      const standsOut = (row: number): boolean =>
        others === 'faint' && kept?.[row] === 1 && !hasLabel(painted, row);
      return marksOf({
        ...common,
        vivid:
          labelling && kept ? kept.map((value, row) => value | Number(hasLabel(own, row))) : kept,
        colourOf: (row) => (standsOut(row) ? ink : colourOf(row)),
      });
    }
    const palette = [themeColour(others, theme), themeColour(picked, theme)];
    const vivid = kept && others === 'dropped' ? smallerSide(kept, splits.train) : kept;
    return marksOf({
      ...common,
      vivid,
      faintOpacity: 2 * faintOpacity,
      colourOf: (row) => (kept ? palette[kept[row]] : trace),
    });
  }, [
    rowCount,
    splits,
    shownLabels,
    own,
    chosen,
    scale,
    colourBy,
    score,
    kept,
    theme,
    filter,
    lasso,
    picked,
    others,
    labelling,
  ]);
}
