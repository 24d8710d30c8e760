/** Holds a run against the dataset: which class each output is, and whether these are its rows. */
import { InputError } from '../../../protocol/errors.ts';
import { counted, formatCount, listed, percent, quoted } from '../../../protocol/words.ts';
import type { Job } from '../../compute/job.ts';
import { positions, sumOf } from '../../compute/order.ts';
import type { Dataset } from '../../dataset/dataset.ts';
import type { Logged } from '../../formats/recording/part.ts';
import { FEWEST_ROWS } from '../label-noise.ts';
import { Contingency, LEAST_KAPPA, mapByName, usualMaps, type ClassMap } from './class-matching.ts';
import { eachLogged, type RecordedRun } from './run.ts';

/** In standard errors. */
const CONVINCING = 3;
const SAME_ORDER = "Its rows must be the dataset's, in the same order.";

interface Matching {
  run: RecordedRun;
  dataset: Dataset;
  /** By the run's row: the label that the dataset's files give it. */
  labels: Int32Array;
  job: Job;
}

function eachLast(
  { run, labels, job }: Matching,
  visit: (label: number, block: Logged, at: number) => void,
): Promise<void> {
  return eachLogged(
    run,
    run.epochs[run.epochs.length - 1],
    (row, block, at) => labels[row] >= 0 && visit(labels[row], block, at),
    job,
  );
}

/** The dataset's labels against the recorded ones or, without those, the last predictions. */
async function contingencyOf(matching: Matching, outputs: number): Promise<Contingency> {
  const { run, dataset, labels } = matching;
  const table = new Contingency(outputs, dataset.labels.classNames.length);
  run.labels?.forEach(
    (output, row) => output >= 0 && labels[row] >= 0 && table.add(output, labels[row]),
  );
  if (run.labels) return table;
  await eachLast(matching, (label, { width, logProbs = [], classes }, at) => {
    let best = at * width;
    for (let slot = best + 1; slot < (at + 1) * width; slot++)
      if (logProbs[slot] > logProbs[best]) best = slot;
    table.add(classes ? classes[best] : best - at * width, label);
  });
  return table;
}

/**
 * Whether the last epoch gives rows' labels more probability than it would after a shuffle of the
 * rows. Probabilities show a rare class that is well predicted although it is never the likeliest.
 */
async function beatsShuffle(matching: Matching, map: ClassMap): Promise<boolean> {
  const [sums, squares] = [0, 0].map(() => new Float64Array(map.length));
  const sizes = new Float64Array(matching.dataset.labels.classNames.length);
  let [rows, observed] = [0, 0];
  await eachLast(matching, (label, { width, logProbs = [], classes }, at) => {
    for (let slot = 0; slot < width; slot++) {
      const output = classes ? classes[at * width + slot] : slot;
      const probability = Math.exp(logProbs[at * width + slot]);
      sums[output] += probability;
      squares[output] += probability ** 2;
      if (map[output] === label) observed += probability;
    }
    sizes[label]++;
    rows++;
  });
  if (rows < FEWEST_ROWS || sizes.includes(rows)) return true;
  const [expected, variance] = [
    (output: number) => sums[output] / rows,
    (output: number) => squares[output] / rows - (sums[output] / rows) ** 2,
  ].map((ofRow) => sumOf(Array.from(map, (label, output) => (sizes[label] ?? 0) * ofRow(output))));
  return observed - expected > CONVINCING * Math.sqrt(Math.max(variance, 1e-9 * rows));
}

/** By the recorded names where they name most classes, or else the usual order that agrees best. */
function expectedMap(
  { run, dataset }: Matching,
  table: Contingency,
  outputs: number,
): { map: ClassMap | undefined; isNamed: boolean } {
  const [{ classNames }, { classes }] = [dataset.labels, table];
  const names = Array.from({ length: outputs }, (_, output) => run.outputNames?.[output] ?? '');
  const named = mapByName(names, classNames);
  const found = new Set(named);
  if (2 * classes.filter((label) => found.has(label)).length > classes.length)
    return {
      map: classes.every((label) => found.has(label)) ? named : table.completed(named),
      isNamed: true,
    };
  const usual = usualMaps(outputs, classNames, classes);
  return { map: usual.sort((a, b) => table.agreeing(b) - table.agreeing(a)).at(0), isNamed: false };
}

function chooseMap(matching: Matching, table: Contingency, outputs: number): ClassMap {
  const [{ run, dataset }, { map, isNamed }] = [matching, expectedMap(matching, table, outputs)];
  const { classNames } = dataset.labels;
  const fitted = table.completed(new Int32Array(outputs).fill(-1));
  const isSound = table.kappa(fitted, true) >= LEAST_KAPPA;
  if (!map) {
    if (isSound) return fitted;
    throw new InputError(
      `${run.name}: its model has ${counted(outputs, 'class', 'classes')}, but ${dataset.sources.name} has ${formatCount(table.classes.length)}. It is a recording of other data.`,
    );
  }
  if (!isSound) return map;
  if (run.labels && !isNamed) return table.agreeing(fitted) > table.agreeing(map) ? fitted : map;
  if (!table.isClearlyBetter(fitted, map)) return map;
  const odd = fitted.findIndex((label, output) => label >= 0 && label !== map[output]);
  if (isNamed) {
    throw new InputError(
      `${run.name}: it names class ${odd} ${quoted(run.outputNames?.[odd] ?? '')}, but that class's rows are labelled ${quoted(classNames[fitted[odd]])} in ${dataset.sources.name}. Either its class names or its rows are in another order.`,
    );
  }
  const order = listed(Array.from(fitted, (label) => classNames[label] ?? 'none'));
  run.warnings.push(
    `${run.name}: its predictions show that its classes are in this order: ${order}. Record labels or class names to be sure.`,
  );
  return fitted;
}

/** The name of each output's class. Refuses a run of other data, and adds to its warnings. */
export async function matchRun(
  run: RecordedRun,
  dataset: Dataset,
  job: Job,
): Promise<(string | undefined)[]> {
  const {
    sources,
    trainingRows,
    labels: { classNames, ofRow },
  } = dataset;
  const sourceRows = run.rowCount === sources.rowCount ? positions(run.rowCount) : trainingRows;
  const matching = { run, dataset, labels: sourceRows.map((row) => ofRow[row]), job };
  const outputs = (run.labels ?? new Int32Array()).reduce(
    (most, label) => Math.max(most, label + 1),
    run.outputs,
  );
  const ownNames = Array.from({ length: outputs }, (_, at) => run.outputNames?.[at] ?? String(at));
  const table = outputs > 0 ? await contingencyOf(matching, outputs) : undefined;
  if (!table?.total) return ownNames;

  const map = chooseMap(matching, table, outputs);
  const differing = table.total - table.agreeing(map);
  if (run.labels && table.kappa(map) < LEAST_KAPPA) {
    throw new InputError(
      `${run.name}: ${percent(differing / table.total, 0)} of its labels differ from those of ${sources.name}, so it is a recording of other data or of another row order. ${SAME_ORDER}`,
    );
  }
  if (run.labels && differing > 0) {
    run.warnings.push(
      `${run.name}: its model was trained with other labels than ${sources.name} has, on ${formatCount(differing)} of ${counted(table.total, 'row')}. Unless you have corrected those since, the rows are in another order.`,
    );
  }
  if (run.outputs > 0 && !(await beatsShuffle(matching, map))) {
    const cause = run.labels
      ? 'Its model learned nothing, or the logits were logged with the indices of other rows.'
      : `${SAME_ORDER} Log each row's position in the dataset, not in the batch or in a split of your own.`;
    throw new InputError(
      `${run.name}: its last predictions agree with the labels of ${sources.name} no more than chance would. ${cause}`,
    );
  }
  return Array.from(map, (label, output) => classNames[label] ?? run.outputNames?.[output]);
}
