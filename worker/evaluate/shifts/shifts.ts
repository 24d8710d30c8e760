/** Kept against all: how far a selection moves each facet from all the training rows. */
import type { Run, Selection } from '../../../protocol/methods/results.ts';
import { labelFigures, withStepLabels } from '../../../protocol/steps/kept-labels.ts';
import type { Shift, Shifts } from '../../../protocol/steps/shifts.ts';
import { counted } from '../../../protocol/words.ts';
import type { Job } from '../../compute/job.ts';
import { labelValues } from '../../dataset/label-values.ts';
import type { Labels } from '../../dataset/labels.ts';
import type { Workspace } from '../../methods/workspace.ts';
import { distanceAgainstChance, isAnySingledOut } from './chance.ts';
import { byName } from './facet.ts';
import { facetsOf } from './facets.ts';
import { causesOf, vanishedSlices, vanishingWarning } from './vanished.ts';

const MOST_SLICES = 12;
/** Columns often go together, so one loss can empty a slice in each of many. */
const MOST_WARNINGS = 3;

/** The labels that an export writes: those that steps corrected, over the curator's. */
function exportedLabels(labels: Labels, { funnel: { steps } }: Selection): Labels {
  if (steps.every(({ corrected }) => corrected.length === 0)) return labels;
  const ofRow = labels.ofRow.slice();
  for (const { corrected, correctedTo } of steps)
    corrected.forEach((row, at) => (ofRow[row] = correctedTo[at]));
  return { ...labels, ofRow };
}

/** After the first call on a dataset, it costs a pass over the kept rows for each facet. */
export async function shiftsOf(
  workspace: Workspace,
  run: Run,
  selection: Selection,
  job: Job,
): Promise<Shifts> {
  const { edited } = workspace;
  const { task, labels: given, trainingRows } = edited.dataset;
  const own = labelValues(task, given);
  const values = own && withStepLabels(own, selection.funnel.steps);
  const labels = values ?? exportedLabels(given, selection);
  const { facets, placeOf, columnsLeftOut } = await facetsOf(workspace, labels, job);
  const places = selection.kept.map((row) => placeOf[row]);
  const draw = { all: trainingRows.length, kept: places.length };
  const causes = causesOf(edited, run, selection);

  const found = facets.map((facet): { shift: Shift; warning?: string } => {
    const { kind, name, names, sliceOf } = facet;
    const ofSlices = new Int32Array(facet.sizes.length);
    for (let at = 0; at < places.length; at++) ofSlices[sliceOf[places[at]]]++;
    const [sizes, counts] = [byName(facet, facet.sizes), byName(facet, ofSlices)];
    const measured = distanceAgainstChance(facet.sizes, ofSlices, draw);
    if (facet.ofSlice) measured.isBeyondChance ||= isAnySingledOut(sizes, counts, draw);
    const moveOf = (slice: number): number =>
      Math.abs(counts[slice] * draw.all - sizes[slice] * draw.kept);
    const filled = [...sizes.keys()].filter((slice) => sizes[slice] > 0);
    const vanished = draw.kept > 0 ? vanishedSlices(facet, counts, draw, { causes, placeOf }) : [];
    const shift = {
      kind,
      name,
      ...measured,
      slices: filled
        .sort((a, b) => moveOf(b) - moveOf(a))
        .slice(0, MOST_SLICES)
        .map((slice) => ({ name: names[slice], all: sizes[slice], kept: counts[slice] })),
      sliceCount: filled.length,
      vanished: vanished.slice(0, MOST_SLICES),
      vanishedCount: vanished.length,
    };
    return { shift, warning: vanishingWarning(facet, vanished) };
  });

  // In the facets' own order, which has the classes first and the clusters last.
  const warnings = found.flatMap(({ warning }) => warning ?? []);
  if (warnings.length > MOST_WARNINGS + 1) {
    const more = counted(warnings.length - MOST_WARNINGS, 'more column');
    warnings.splice(
      MOST_WARNINGS,
      Infinity,
      `Slices vanish from ${more}. The data card lists them.`,
    );
  }
  const excessOf = ({ distance, chance }: Shift): number => distance - chance;
  const shifts = found
    .map(({ shift }) => shift)
    .sort(
      (a, b) => Number(b.isBeyondChance) - Number(a.isBeyondChance) || excessOf(b) - excessOf(a),
    );
  const figures = values && { figures: labelFigures(values, trainingRows, selection.kept) };
  return { ...draw, shifts, ...figures, columnsLeftOut, warnings };
}
