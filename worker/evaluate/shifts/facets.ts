/** The ways in which a dataset's training rows can be cut: by class, column, measure and cluster. */
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { LabelValues } from '../../../protocol/dataset/tasks.ts';
import type { Job } from '../../compute/job.ts';
import { cellText } from '../../dataset/cells.ts';
import { columnsWith, type Dataset } from '../../dataset/dataset.ts';
import type { Labels } from '../../dataset/labels.ts';
import { isProse } from '../../dataset/roles/guess-inputs.ts';
import { profileOf } from '../../dataset/roles/profile.ts';
import type { SourceColumn } from '../../dataset/sources/piece.ts';
import type { Workspace } from '../../methods/workspace.ts';
import { findName } from '../../steps/filter/names.ts';
import { sliceNumbers, sliceTexts } from '../slices/slicing.ts';
import { sliceClusters } from './clusters.ts';
import { RANGES, type Facet } from './facet.ts';
import { labelFacets } from './label-facets.ts';

/** Each costs two bytes a row, and a pass over the kept rows whenever they change. */
const MOST_COLUMNS = 100;

export interface Facets {
  /** Over `dataset.trainingRows`. */
  facets: Facet[];
  /** Each source row's position among those. */
  placeOf: Int32Array;
  columnsLeftOut: number;
}

/** What no edit changes, by the dataset as its files give it. */
const unchanging = new WeakMap<Dataset, Facets>();

/** The details about the rows come before the features, of which there may be hundreds. */
function slicedColumns(dataset: Dataset): SourceColumn[] {
  return [
    ...columnsWith(dataset, 'group', 'score', 'ignore'),
    ...columnsWith(dataset, 'features'),
  ].filter((column) =>
    column.kind === 'number'
      ? !profileOf(column).counts
      : column.kind === 'text' && column.spells !== 'bytes' && !isProse(column),
  );
}

async function columnFacets(workspace: Workspace, job: Job): Promise<Facets> {
  const { dataset, whole } = workspace.edited.original;
  const [{ trainingRows: rows }, columns] = [dataset, slicedColumns(dataset)];
  const facets: Facet[] = [];
  for (const column of columns.slice(0, MOST_COLUMNS)) {
    const slicing =
      column.kind === 'number'
        ? sliceNumbers(rows, (row) => column.values[row], RANGES)
        : sliceTexts(rows, (row) => cellText(column, row), RANGES);
    if (slicing) facets.push({ ...slicing, kind: 'column', name: column.name });
    await nextTurn();
    job.throwIfCancelled();
  }
  const context = { ...workspace.services, workspace, pool: whole, seed: 0, job };
  const words = await findName({ ...context, standings: new Uint8Array() }, 'words');
  if (words && !words.column) {
    const slicing = sliceNumbers(rows, (row) => Number(words.read(row)), RANGES);
    facets.push({ ...slicing, kind: 'measure', name: 'Words' });
  }
  const placeOf = new Int32Array(dataset.sources.rowCount);
  rows.forEach((row, at) => (placeOf[row] = at));
  return { facets, placeOf, columnsLeftOut: Math.max(0, columns.length - MOST_COLUMNS) };
}

/** Those with two slices or more. `labels` are the ones that an export would write. */
export async function facetsOf(
  workspace: Workspace,
  labels: Labels | LabelValues,
  job: Job,
): Promise<Facets> {
  const { dataset, whole } = workspace.edited.original;
  const known = unchanging.get(dataset) ?? (await columnFacets(workspace, job));
  unchanging.set(dataset, known);
  const context = { ...workspace.services, pool: whole, seed: 0, job };
  const ofLabels = labelFacets(dataset, labels);
  const clusters = await sliceClusters(context, ofLabels[0], known.placeOf);
  const facets: Facet[] = [
    ...ofLabels,
    ...known.facets,
    ...(clusters ? [{ ...clusters, kind: 'cluster', name: 'Clusters' } as const] : []),
  ];
  return { ...known, facets: facets.filter(({ sizes }) => sizes.filter(Boolean).length > 1) };
}
