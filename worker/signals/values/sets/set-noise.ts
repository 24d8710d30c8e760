import type { TagFault } from '../../../../protocol/audit/label-audit.ts';
import { classesAt, type LabelSets } from '../../../../protocol/dataset/tasks.ts';
import { positions } from '../../../compute/order.ts';
import { countNames } from '../../../dataset/label-values.ts';
import { objectiveOf } from '../../../models/objective.ts';
import type { Context } from '../../signal.ts';
import { workingExamples } from '../../working-features.ts';
import { foldsOf, networkOutputs } from '../fold-outputs.ts';
import type { Judgement } from '../value-noise.ts';

/** A first, plain check: the label that a network contradicts most. */
export async function checkSets(context: Context): Promise<Judgement | null> {
  const values = context.pool.target.values as LabelSets;
  const [{ size }, examples] = [context.pool, await workingExamples(context)];
  const training = { examples, steps: 400, batchSize: 256, rate: 5e-3, dropout: true };
  const folds = foldsOf(size, 4, context.seed);
  const { data, columns } = await networkOutputs(context, training, folds, 'Checking the labels');
  const [wrong, tags, counts] = [
    new Float32Array(size),
    new Map<number, TagFault[]>(),
    countNames(values),
  ];
  const sets = Array.from(wrong, (_, row) => {
    const own = classesAt(values, row);
    const against = values.names.map((_, label) =>
      own.includes(label)
        ? Math.log(counts[label] / size) - data[row * columns + label] - 1
        : data[row * columns + label] - 1,
    );
    const label = against.indexOf(Math.max(...against));
    const score = (wrong[row] = 1 / (1 + Math.exp(-2 * against[label])));
    if (score <= 0.5) return own;
    tags.set(row, [{ label, fault: own.includes(label) ? 'spurious' : 'missing', score }]);
    return [...values.names.keys()].filter((each) => own.includes(each) !== (each === label));
  });
  return {
    evidence: 'strong',
    wrong,
    suspicion: wrong,
    rivalShare: wrong.map(() => 0.9),
    losses: objectiveOf(examples).losses(data, positions(size)),
    suggested: { ...values, sets, ofRow: positions(size) },
    tags,
    predictability: { task: 'multi-label', meanAveragePrecision: NaN, chance: NaN, tags: [] },
  };
}
