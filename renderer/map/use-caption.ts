import { useMemo } from 'react';
import type { Layout } from '../../protocol/methods/results.ts';
import { counted } from '../../protocol/words.ts';
import { useValueScale } from '../labels/use-class-colour.ts';
import type { Caption, KeyEntry, Ramp } from '../plots/caption.ts';
import { useSummary } from '../state/dataset/dataset.ts';
import { useFilter, type Mask } from '../state/view/masks.ts';
import { useView } from '../state/view/view.ts';
import { classColour, css, SCORE_COLOURS } from '../ui/colours.ts';
import { extent, formatScore, formatValue } from '../ui/numbers.ts';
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

/** With as few digits as tell the values apart. */
function ticksOf(values: number[]): string[] {
  const spelled = (digits: number): string[] => values.map((value) => formatValue(value, digits));
  const tellsApart = (ticks: string[]): boolean => new Set(ticks).size === new Set(values).size;
  return [3, 4, 5, 6, 8].map(spelled).find(tellsApart) ?? values.map(String);
}

/** The scale of a label that is a number. The values `between` its ends lie evenly along it. */
export function useValueRamp(): (Ramp & { between: string[] }) | undefined {
  const [{ label }, scale] = [useSummary(), useValueScale()];
  return useMemo(() => {
    if (!scale || Number.isNaN(scale.valueAt(0))) return undefined;
    const [low, ...between] = ticksOf([0, 0.25, 0.5, 0.75, 1].map(scale.valueAt));
    const colours = SCORE_COLOURS.map((_, step) =>
      css(scale.colourOf(scale.valueAt(step / (SCORE_COLOURS.length - 1)))),
    );
    return { name: label ?? 'Value', low, high: between.pop() ?? low, between, colours };
  }, [label, scale]);
}

/** Which of a row's several labels gives its colour. Undefined where it has only one. */
export function useColourRule(): string | undefined {
  const [{ task }, isChosen] = [useSummary(), useView((view) => view.classes.size > 0)];
  if (task === 'multi-label') return isChosen ? 'Rows that have' : "Each row's rarest label";
  if (task === 'detection') return isChosen ? 'Pictures that have' : "Each picture's rarest class";
  return undefined;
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
  const [values, rule, chosen] = [useValueRamp(), useColourRule(), useView((view) => view.classes)];
  const classKey = useMemo(
    () =>
      classes
        .map(({ name }, label) => ({ name, colour: css(classColour(label)) }))
        .filter((_, label) => !rule || chosen.size === 0 || chosen.has(label)),
    [classes, rule, chosen],
  );
  const ofLabels = values
    ? `Colours go by rank. The quarters of the scale lie at ${values.between.join(', ')}.`
    : rule && `Colours: ${rule.toLowerCase()}${chosen.size > 0 ? ' one of those below' : ''}.`;
  const notes = [
    own.note ?? `${counted(rowCount, 'row')}.`,
    colourBy === 'class' && ofLabels,
    picked && colourBy !== 'kept' && `Vivid: ${names[0]}. Faint: ${names[1]}.`,
    filter && 'Rows outside the filters are grey.',
  ];
  const colours = {
    class: values ? { ramp: values } : { key: classKey },
    score: { ramp },
    kept: { key: sides },
  };
  return { ...own, note: notes.filter(Boolean).join(' '), ...colours[colourBy] };
}
