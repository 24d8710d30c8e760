import type { DatasetSummary, Revision } from '../protocol/dataset/dataset.ts';
import {
  describeEdit,
  DROPPED,
  KEPT,
  NO_HISTORY,
  RELABELLED,
  rowStates,
} from '../protocol/dataset/edits.ts';
import type { History } from '../protocol/dataset/edits.ts';
import { counted } from '../protocol/words.ts';
import { countSplits } from './dataset/classes.ts';
import { columnRoles, columnsWith, idColumnOf, pictureColumn } from './dataset/dataset.ts';
import { corruptedRows } from './dataset/sources/sample.ts';
import { exportableContents } from './export/subset/export.ts';
import { bySourceRow } from './features/pool.ts';
import { labelSummary } from './label-summary.ts';
import { dash } from './methods/dash/dash.ts';
import { offeredForLabelling, offeredMethods } from './methods/needs.ts';
import { listMethods } from './methods/registry.ts';
import type { Workspace } from './methods/workspace.ts';
import { shownColumns } from './row-details.ts';

/** The part of the summary that edits change. */
export function revisionOf({ edited, services }: Workspace, { edits, applied }: History): Revision {
  const { overlay, whole, original } = edited;
  const { states, key, keptKey } = overlay;
  const counts = rowStates.map(() => 0);
  for (let row = 0; row < states.length; row++) if (states[row] > 0) counts[states[row]]++;
  const { warnings, ...labels } = labelSummary(edited);
  const [boxes, starts] = [overlay.boxes, original.dataset.sources.boxes?.starts];
  const described = (at: number): string | null =>
    edits[at] ? describeEdit(edits[at], boxes ? 'picture' : 'row') : null;
  if (overlay.aside > 0) {
    warnings.push(
      `${counted(overlay.aside, 'edit is', 'edits are')} kept aside: the annotations have changed, and no longer have the boxes that they name.`,
    );
  }
  return {
    ...labels,
    warnings: [...original.dataset.warnings, ...original.features.warnings, ...warnings],
    methods: offeredMethods('subset', whole, services),
    edits: {
      key,
      keptKey,
      states,
      kept: counts[KEPT],
      relabelled: counts[RELABELLED],
      corrected: overlay.labelOrder.length,
      dropped: counts[DROPPED],
      ...overlay.marked,
      ...(boxes &&
        starts && { boxes: { starts, labels: boxes.labels.ofRow.slice(), states: boxes.states } }),
      undo: described(applied - 1),
      redo: described(applied),
    },
  };
}

export function summarise(workspace: Workspace): DatasetSummary {
  const { edited, services } = workspace;
  const { dataset, features, whole: pool } = edited.original;
  const { sources, label, task } = dataset;
  const revision = revisionOf(workspace, NO_HISTORY);
  const { name, rowCount } = sources;
  const [pictures, splits] = [pictureColumn(dataset), countSplits(dataset)];
  return {
    name,
    rowCount,
    dimensions: features.matrix.columns,
    features: features.description,
    roles: columnRoles(dataset),
    label,
    task,
    ...revision,
    sourceLabels: revision.labels.slice(),
    ...(revision.values && { sourceValues: structuredClone(revision.values) }),
    splits,
    training:
      splits.train < rowCount ? dataset.splitOfRow.map((split) => Number(split === 0)) : null,
    excluded: features.excluded,
    scores: Array.from(pool.scores, ([column, values]) => ({
      name: column,
      help: 'Your column.',
      values: bySourceRow(pool, values, rowCount),
    })),
    hasPictures: pictures !== undefined,
    boxLayout: sources.boxes?.layout,
    shownColumns: shownColumns(dataset).map((column) => column.name),
    textColumns: columnsWith(dataset, 'text').length,
    exports: exportableContents({ idColumn: idColumnOf(dataset), pictures }),
    corrupted: sources.isSample ? corruptedRows(sources, label) : null,
    labelling: {
      queues: listMethods('queue').map((method) => offeredForLabelling(method, pool)),
      pseudo: offeredForLabelling(dash, pool),
    },
    language: services.corpus?.form ?? null,
    device: services.compute.report,
  };
}
