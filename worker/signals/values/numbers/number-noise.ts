import type { LabelNumbers } from '../../../../protocol/dataset/tasks.ts';
import { wantedOf } from '../../../models/wanted.ts';
import type { Context } from '../../signal.ts';
import { workingExamples } from '../../working-features.ts';
import { foldsOf, networkOutputs } from '../fold-outputs.ts';
import type { Judgement } from '../value-noise.ts';

/** A first, plain check: residuals of a network on the logarithm, against their median. */
export async function checkNumbers(context: Context): Promise<Judgement | null> {
  const { numbers } = context.pool.target.values as LabelNumbers;
  const unit = numbers.map(Math.abs).sort()[numbers.length >> 1] / 4 || 1;
  const z = numbers.map((value) => Math.asinh(value / unit));
  const wanted = wantedOf({ task: 'regression', numbers: z });
  const examples = { ...(await workingExamples(context)), wanted };
  const training = { examples, steps: 400, batchSize: 256, rate: 5e-3 };
  const folds = foldsOf(z.length, 4, context.seed);
  const { data } = await networkOutputs(context, training, folds, 'Checking the labels');
  const centre = Float64Array.from(data, (own) => own * wanted.scale + wanted.centre);
  const losses = Float32Array.from(z, (own, row) => Math.abs(own - centre[row]));
  const spread = 1.5 * losses.toSorted()[z.length >> 1];
  if (!(spread < 0.95 * wanted.scale)) return null;
  const wrong = losses.map((loss) => 1 / (1 + Math.exp(2 * (4 - loss / spread))));
  const at = (shift: number): Float64Array =>
    centre.map((own) => Number((unit * Math.sinh(own + shift * spread)).toPrecision(4)));
  const typicalError = at(0)
    .map((own, row) => Math.abs(own - numbers[row]))
    .sort()[z.length >> 1];
  return {
    evidence: 'strong',
    wrong,
    suspicion: wrong,
    rivalShare: wrong.map(() => 1),
    losses,
    suggested: { task: 'regression', numbers: at(0) },
    plausible: { low: at(-2), high: at(2) },
    predictability: { task: 'regression', r2: 1 - (spread / wanted.scale) ** 2, typicalError },
  };
}
