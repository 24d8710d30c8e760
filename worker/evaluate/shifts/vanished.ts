/** The slices that have no kept row: why, and whether that deserves a warning. */
import { DROPPED } from '../../../protocol/dataset/edits.ts';
import type { Run, Selection } from '../../../protocol/methods/results.ts';
import type { Shift, VanishedSlice } from '../../../protocol/steps/shifts.ts';
import { counted, formatCount, listed, quoted } from '../../../protocol/words.ts';
import { columnsWith } from '../../dataset/dataset.ts';
import type { Edited } from '../../features/edited.ts';
import { MISSING } from '../slices/slicing.ts';
import { chanceOfCount, type Draw } from './chance.ts';
import { byName, type Facet } from './facet.ts';

/** A column with up to this many values names groups that the curator knows, such as regions. */
const FEW_VALUES = 30;
/** Fewer rows than this are more often a slip in a cell than a group. */
const FEWEST_ROWS = 5;
/** How often a random subset may raise an alarm over a facet that is not of such groups. */
const FALSE_ALARMS = 0.01;

/** The facets whose slices are the labels' own names, and all that are made of the labels. */
const NAMED: Facet['kind'][] = ['class', 'label', 'box'];
const OF_LABELS: Facet['kind'][] = [...NAMED, 'value', 'count'];

/** Something that drops rows. What is not among these is the method's doing. */
export interface Cause {
  name: string;
  /** Source rows. */
  rows: ArrayLike<number>;
  /** Whether it is the curator's very wish that slices of this facet go. */
  isMeant(facet: Facet): boolean;
}

/** Whether a filter's expression has the name, outside its quoted texts. */
function mentions(where: string, name: string): boolean {
  const word = name.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
  const pattern = new RegExp(`(?<![\\p{L}\\p{N}_])${word}(?![\\p{L}\\p{N}_])`, 'iu');
  return pattern.test(where.replace(/'[^']*'/g, ''));
}

export function causesOf(edited: Edited, run: Run, { funnel }: Selection): Cause[] {
  const { dataset, overlay, original } = edited;
  const isTraining = (row: number): boolean => dataset.splitOfRow[row] === 0;
  const labelNames = ['label', ...columnsWith(dataset, 'label').map(({ name }) => name)];
  const steps = funnel.steps.map(({ title, dropped }, at): Cause => {
    const where = String(run.steps?.[at].parameters?.where ?? '');
    return {
      name: `the step "${title}"`,
      rows: dropped,
      isMeant: ({ kind, name }) =>
        OF_LABELS.includes(kind)
          ? labelNames.some((label) => mentions(where, label))
          : kind === 'measure'
            ? ['words', 'tokens', 'characters'].some((length) => mentions(where, length))
            : // Rows that a filter singles out are often alike, and so fill clusters of their own.
              where !== '' && (kind === 'cluster' || mentions(where, name)),
    };
  });
  const discarded =
    funnel.discarded > 0
      ? dataset.trainingRows.filter((row) => overlay.states[row] === DROPPED)
      : [];
  return [
    {
      name: 'a lack of usable features',
      rows: original.features.excluded.map(({ row }) => row).filter(isTraining),
      isMeant: ({ kind }) => kind === 'cluster' || kind === 'measure',
    },
    { name: 'your own decisions', rows: discarded, isMeant: () => true },
    ...steps,
    { name: 'your pins', rows: (run.pins?.out ?? []).filter(isTraining), isMeant: () => true },
  ];
}

/** The alarming slices first, and then the largest. `counts` are the kept rows of each name. */
export function vanishedSlices(
  facet: Facet,
  counts: Int32Array,
  draw: Draw,
  { causes, placeOf }: { causes: Cause[]; placeOf: Int32Array },
): VanishedSlice[] {
  const { kind, names, sliceOf, isRanges } = facet;
  const sizes = byName(facet, facet.sizes);
  const filled = [...sizes.keys()].filter((slice) => sizes[slice] > 0);
  const lost = filled.filter((slice) => counts[slice] === 0);
  if (lost.length === 0) return [];
  const tallies = causes.map(({ rows }) => {
    const tally = new Int32Array(facet.sizes.length);
    for (let at = 0; at < rows.length; at++) tally[sliceOf[placeOf[rows[at]]]]++;
    return byName(facet, tally);
  });
  // With fewer kept rows than values, some have to go.
  const isOfGroups = !isRanges && filled.length <= Math.min(FEW_VALUES, draw.kept);

  const slices = lost.map((slice): VanishedSlice => {
    const [all, dropped] = [sizes[slice], tallies.map((tally) => tally[slice])];
    const most = Math.max(...dropped);
    const byMethod = all - dropped.reduce((sum, count) => sum + count, 0);
    const cause = most > byMethod ? causes[dropped.indexOf(most)] : undefined;
    const isMeant = byMethod <= 0 && causes.some((each, at) => dropped[at] && each.isMeant(facet));
    // The last slice of the labels is that of the unlabelled rows, which most methods leave out.
    const isUnlabelled = OF_LABELS.includes(kind) && slice === names.length - 1;
    const matters =
      NAMED.includes(kind) ||
      (isOfGroups && all >= FEWEST_ROWS && names[slice] !== MISSING) ||
      (all >= FEWEST_ROWS && chanceOfCount(0, all, draw) < FALSE_ALARMS / filled.length);
    const isAlarming = matters && !isUnlabelled && !isMeant;
    return { name: names[slice], all, kept: 0, cause: cause?.name ?? 'the selection', isAlarming };
  });
  return slices.sort((a, b) => Number(b.isAlarming) - Number(a.isAlarming) || b.all - a.all);
}

/** One warning for all of a facet's alarming slices; undefined if it has none. */
export function vanishingWarning(
  { kind, name, isRanges }: Pick<Shift, 'kind' | 'name'> & Pick<Facet, 'isRanges'>,
  vanished: VanishedSlice[],
): string | undefined {
  const alarming = vanished.filter(({ isAlarming }) => isAlarming);
  if (alarming.length === 0) return undefined;
  const several = alarming.length > 1;
  const subject = {
    class: `is of the ${several ? 'classes' : 'class'}`,
    value: `has ${name}`,
    label: `has the ${several ? 'labels' : 'label'}`,
    box: `has a box of the ${several ? 'classes' : 'class'}`,
    count: 'has',
    cluster: `is in ${several ? 'clusters' : 'cluster'}`,
    column: `has ${name}`,
    measure: 'has a word count of',
  }[kind];
  const spelled = alarming.map((slice) =>
    isRanges || slice.name === MISSING ? slice.name : quoted(slice.name),
  );
  const rows = alarming.reduce((sum, { all }) => sum + all, 0);
  const causes = listed([...new Set(alarming.map(({ cause }) => cause))], 2);
  const overlaps = kind === 'label' || kind === 'box';
  const lost = several
    ? `Their ${overlaps ? '' : `${formatCount(rows)} `}rows were`
    : `Its ${counted(rows, 'row was', 'rows were')}`;
  return `No kept row ${subject} ${listed(spelled, 4)}. ${lost} lost, mainly to ${causes}.`;
}
