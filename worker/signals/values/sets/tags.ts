/** The chance that each single tag is missing or spurious. */
import type { Work } from '../../../compute/compute.ts';
import { sharedFloats, spans } from '../../../compute/matrix.ts';
import { countAtMost, sumOf } from '../../../compute/order.ts';
import { defineTask } from '../../../compute/task.ts';
import { averagePrecisionOf } from '../../../models/metrics.ts';
import { fitCompany, scorer, type Company } from './company.ts';
import { binsOf, chancesIn, fitFloors, type Bins, type Chances, type Rates } from './floors.ts';
import { columnOf, type LabelTable } from './label-table.ts';
import { ratesFor, weighFits, type LabelFits } from './tag-rates.ts';

const MOST_TASKS = 16;
const TASK_CELLS = 20_000;

export interface TagModel {
  company: Company;
  bins: Bins;
  chances: Chances;
  /** The estimated rates, and the share of the rows that have the label. */
  rates: Rates;
  share: number;
  averagePrecision: number;
}

type Studied = LabelFits & Pick<TagModel, 'company' | 'bins' | 'averagePrecision'>;

const studyLabels = defineTask(
  import.meta.url,
  'study-labels',
  (
    { table, labels, weights }: { table: LabelTable; labels: number[]; weights: Float32Array },
    { job },
  ): Studied[] => {
    const { size } = table;
    const scores = new Float32Array(size);
    return labels.map((label, at) => {
      job.progress('', at / labels.length);
      const [company, marks] = [fitCompany(table, label), columnOf(table.marks, size, label)];
      const scoreOf = scorer(table, company);
      for (let row = 0; row < size; row++) scores[row] = scoreOf(row);
      const bins = binsOf(scores, marks, weights);
      const share = sumOf([...bins.marked]) / sumOf([...bins.rows]);
      const averagePrecision = averagePrecisionOf(marks, columnOf(table.chances, size, label));
      return {
        company,
        bins,
        share,
        averagePrecision,
        fits: fitFloors(bins, ratesFor(share, size, table.chances.length / size)),
      };
    });
  },
);

/** The chance that a row is wrong about one label, with the others in `toggled` turned over. */
export type FaultChance = (row: number, toggled?: number[]) => number;

export function faultChances(table: LabelTable, { company, bins, chances }: TagModel): FaultChance {
  const [scoreOf, marks] = [
    scorer(table, company),
    columnOf(table.marks, table.size, company.label),
  ];
  return (row, toggled) =>
    (marks[row] ? chances.spurious : chances.missing)[
      countAtMost(bins.edges, scoreOf(row, toggled))
    ];
}

/** By row, the chance that it has every one of these labels right. */
const clearRows = defineTask(
  import.meta.url,
  'clear-rows',
  ({ table, models }: { table: LabelTable; models: TagModel[] }, { job }) => {
    const clear = new Float64Array(table.size).fill(1);
    models.forEach((model, at) => {
      job.progress('', at / models.length);
      const chanceOf = faultChances(table, model);
      for (let row = 0; row < table.size; row++) clear[row] *= 1 - chanceOf(row);
    });
    return clear;
  },
);

/** A model of each of `labels`, and each row's chance that it has any of them wrong, unless it is `swapped`. */
export async function judgeTags(
  { compute, job }: Work,
  table: LabelTable,
  labels: number[],
  swapped: Float32Array,
): Promise<{ models: TagModel[]; wrong: Float32Array }> {
  const each = Math.ceil(Math.max(labels.length / MOST_TASKS, TASK_CELLS / table.size));
  const inParts = <Item>(items: Item[]): Item[][] =>
    spans(items.length, each).map(({ start, end }) => items.slice(start, end));
  const weights = sharedFloats(table.size);
  swapped.forEach((chance, row) => (weights[row] = Math.max(1e-3, 1 - chance)));
  const inputs = inParts(labels).map((own) => ({ table, labels: own, weights }));
  const studied = (await compute.map(studyLabels, inputs, job, 'Estimating the noise')).flat();
  const models = weighFits(studied).map((likely, at): TagModel => {
    const { fits, ...model } = studied[at];
    const meanOf = (kind: keyof Rates): number =>
      sumOf(fits.map((fit, i) => likely[i] * fit[kind]));
    return {
      ...model,
      chances: chancesIn(model.bins, fits, likely),
      rates: { missing: meanOf('missing'), spurious: meanOf('spurious') },
    };
  });
  const parts = inParts(models).map((own) => ({ table, models: own }));
  const clear = await compute.map(clearRows, parts, job, 'Judging the labels');
  const wrong = swapped.map((_, row) => 1 - clear.reduce((all, part) => all * part[row], 1));
  return { models, wrong };
}
