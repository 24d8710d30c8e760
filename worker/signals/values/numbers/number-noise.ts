/**
 * Finds implausible numbers. Models predict each row from the others, a mixture of right labels and
 * mistakes is fitted to their errors, and the models learn again without the rows that it doubts.
 */
import type { NumberPredictability } from '../../../../protocol/audit/label-audit.ts';
import type { LabelNumbers } from '../../../../protocol/dataset/tasks.ts';
import { counted } from '../../../../protocol/words.ts';
import { createMatrix } from '../../../compute/matrix.ts';
import { positions, rowsWhere } from '../../../compute/order.ts';
import { seedFor } from '../../../compute/random.ts';
import { quantileIn } from '../../../compute/quantiles.ts';
import { binValues } from '../../../models/trees/bins.ts';
import type { Context } from '../../signal.ts';
import { workingFeatures } from '../../working-features.ts';
import { foldCount, foldsOf } from '../fold-outputs.ts';
import { agreesBeyondChance } from '../rank-test.ts';
import { evidenceOf } from '../evidence.ts';
import type { Judgement } from '../value-noise.ts';
import { thinned } from '../thinned.ts';
import { forecastOf, treeShapeFor, type Evidence } from './forecast.ts';
import { chancesOf, powerOf, trueSpikeChance, type NumberModel, type Spike } from './judge.ts';
import { fitMixture, totalOf } from './mixture.ts';
import { treeColumns, treeOutputs } from './regressors.ts';
import { dithered, stepOf } from './rounding.ts';
import { spikeChances, spikeIn } from './spike.ts';
import { heldToTrusted, suggestionsOf } from './suggest.ts';
import { chooseWarp, unwarped } from './warp.ts';
import { WILD_CHANCE, wildRows } from './wild.ts';

const STAGES = [
  'Checking the labels',
  'Checking the labels again',
  'Checking the labels once more',
];
/** With more wrong labels than this, the first round was misled, and a third is worth its time. */
const HEAVY_NOISE = 0.2;
const SPIKE_TREES = { trees: 50, rate: 0.15, mostRows: 50_000 };

async function predictSpike(
  context: Context,
  { columns, own }: Evidence,
  values: Float64Array,
  value: number,
): Promise<Spike & { isPredicted: boolean }> {
  const { length } = values;
  const targets = createMatrix(
    length,
    1,
    values.map((each) => Number(each === value)),
  ).data;
  const folds = foldsOf(length, foldCount(length), seedFor(context.seed, 'spike'));
  const scores = await treeOutputs(
    context,
    { targets, weights: targets.map(() => 1), folds, stage: STAGES[0] },
    {
      ...SPIKE_TREES,
      ...treeShapeFor(length),
      leafWeight: 10,
      columns: own ? [binValues(Float32Array.from(own))] : columns,
    },
  );
  return {
    value,
    chances: spikeChances(targets, scores),
    share: targets.reduce((sum, each) => sum + each, 0) / length,
    isPredicted: agreesBeyondChance(scores, targets, positions(length)),
  };
}

function predictabilityOf(model: NumberModel, believed: Int32Array): NumberPredictability {
  const [{ values, forecast, spike, mixture }, within] = [model, heldToTrusted(model)];
  const errors = Float64Array.from(believed, (row) => {
    const chance = spike ? trueSpikeChance(spike, row, mixture.shares[0]) : 0;
    const usual = within(unwarped(forecast.warp, forecast.centres[row]));
    return Math.abs(values[row] - usual - chance * ((spike?.value ?? 0) - usual));
  });
  const mean = believed.reduce((sum, row) => sum + values[row], 0) / believed.length;
  const spread = believed.reduce((sum, row) => sum + (values[row] - mean) ** 2, 0);
  const r2 = spread > 0 ? 1 - errors.reduce((sum, error) => sum + error * error, 0) / spread : 0;
  return { task: 'regression', r2, typicalError: quantileIn(errors.sort(), 0.5) };
}

/** Null where the predictions are no better than chance. `own` are the curator's, by pool row. */
export async function checkNumbers(
  context: Context,
  own?: Float64Array,
): Promise<Judgement | null> {
  const { numbers: values } = context.pool.target.values as LabelNumbers;
  const all = positions(values.length);
  const features = await workingFeatures(context);
  const evidence = { features, columns: await treeColumns(context, values), own };
  const spikeValue = spikeIn(values.toSorted());
  const spike =
    spikeValue === undefined
      ? undefined
      : await predictSpike(context, evidence, values, spikeValue);
  const isUsed = (row: number): boolean => values[row] !== spikeValue;
  const [used, wild] = [rowsWhere(all, isUsed), wildRows(values)];

  let [trusted, wrong]: [Int32Array, Float32Array] = [used, new Float32Array(values.length)];
  let predicted = own;
  for (let round = 0; ; round++) {
    const step = stepOf(Float64Array.from(thinned(trusted, 2000), (row) => values[row]).sort());
    const smooth = dithered(values, step, seedFor(context.seed, 'dither'));
    const forecast = await forecastOf(
      context,
      evidence,
      {
        values,
        step,
        trusted,
        smooth,
        warp: chooseWarp(smooth, trusted, predicted),
        weights: wrong.map((chance, row) => (isUsed(row) ? 1 - chance : 0)),
        folds: foldsOf(
          values.length,
          round ? foldCount(values.length) : 3,
          seedFor(context.seed, 'numbers', round),
        ),
        isRough: round === 0,
        stage: STAGES[round],
      },
      isUsed,
    );
    // Only the first round's models owe nothing, even at second hand, to the labels that they judge.
    if (round === 0 && !spike?.isPredicted && !agreesBeyondChance(forecast.plain, values, used))
      return null;
    const mixture = fitMixture(smooth, forecast, used, trusted);
    const chances = chancesOf({ values, step, forecast, mixture, spike, trusted });
    for (const row of wild)
      for (const own of [chances.wrong, chances.suspicion])
        own[row] = Math.max(own[row], WILD_CHANCE);
    ({ wrong } = chances);
    const believed = rowsWhere(all, (row) => chances.wrong[row] <= 0.5);
    const usedAndBelieved = rowsWhere(believed, isUsed);
    if (usedAndBelieved.length > 0) trusted = usedAndBelieved;
    predicted = forecast.centres.map((centre) => unwarped(forecast.warp, centre));
    if (round === 0 || (round === 1 && totalOf(mixture.shares) > HEAVY_NOISE)) continue;

    const model = { values, step, forecast, mixture, spike, trusted };
    const { numbers, ...plausible } = suggestionsOf(model, wrong);
    const unexplained = `${counted(all.length - used.length, 'row has', 'rows have')} the value ${spikeValue}, and the features do not tell which. They are taken as right. If ${spikeValue} stands for a missing value, filter them out.`;
    return {
      ...chances,
      ...evidenceOf(powerOf(model, believed), chances),
      rivalShare: new Float32Array(values.length).fill(1),
      suggested: { task: 'regression', numbers },
      plausible,
      predictability: predictabilityOf(model, believed),
      warnings: spike && !spike.isPredicted ? [unexplained] : [],
    };
  }
}
