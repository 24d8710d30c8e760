import { useMemo } from 'react';
import type { Layout } from '../../protocol/methods/results.ts';
import { counted } from '../../protocol/words.ts';
import type { Caption, KeyEntry, Ramp } from '../plots/caption.ts';
import { useSummary } from '../state/dataset/dataset.ts';
import { useFilter, type Mask } from '../state/view/masks.ts';
import { classColour, css, SCORE_COLOURS } from '../ui/colours.ts';
import { extent, formatScore } from '../ui/numbers.ts';
import { useSideColours, type Colouring } from './use-marks.ts';

/** What the picked rows are called, and the others. */
export type SideNames = [string, string];

export const layoutAxes: Record<Layout['kind'], Pick<Caption, 'x' | 'y'>> = {
  features: { x: 'First feature', y: 'Second feature' },
  pca: { x: 'First principal component', y: 'Second principal component' },
  umap: { x: 'UMAP 1', y: 'UMAP 2' },
};

export function useScoreRamp({ score }: Colouring): Ramp | undefined {
  return useMemo(() => {
    if (!score) return undefined;
    const [low, high] = (score.range ?? extent(score.values)).map(formatScore);
    return { name: score.name, low, high, colours: SCORE_COLOURS.map(css) };
  }, [score]);
}

export function useSidesKey([picked, others]: SideNames): KeyEntry[] {
  const colours = useSideColours();
  return [
    { name: picked, colour: `var(--${colours.picked})` },
    { name: others, colour: `var(--${colours.others})` },
  ];
}

/** The words of a saved map: its own, and those that explain its colours. */
export function useMapCaption(
  own: Caption,
  colouring: Colouring,
  picked: Mask,
  names: SideNames,
): Caption {
  const [{ rowCount, classes }, { colourBy }, filter] = [
    useSummary(),
    colouring,
    useFilter('none'),
  ];
  const [ramp, sides] = [useScoreRamp(colouring), useSidesKey(names)];
  const classKey = useMemo(
    () => classes.map(({ name }, label) => ({ name, colour: css(classColour(label)) })),
    [classes],
  );
  const notes = [
    own.note ?? `${counted(rowCount, 'row')}.`,
    picked && colourBy !== 'kept' && `Vivid: ${names[0]}. Faint: ${names[1]}.`,
    filter && 'Rows outside the filters are grey.',
  ];
  const colours = { class: { key: classKey }, score: { ramp }, kept: { key: sides } };
  return { ...own, note: notes.filter(Boolean).join(' '), ...colours[colourBy] };
}
