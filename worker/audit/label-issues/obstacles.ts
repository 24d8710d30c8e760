/** Why a pool's labels cannot be checked. Each reason is a clause. */
import { UNLABELLED } from '../../../protocol/dataset/dataset.ts';
import type { LabelledTask, LabelNumbers, LabelSets } from '../../../protocol/dataset/tasks.ts';
import { countNames } from '../../dataset/label-values.ts';
import { filledClasses, type Pool } from '../../features/pool.ts';
import { taskOf } from '../../features/target.ts';
import { FEWEST_ROWS } from '../../signals/label-noise.ts';
import { FEWEST_CLASS_ROWS } from '../../signals/predictability.ts';

const FEW_ROWS = `that takes at least ${FEWEST_ROWS} labelled rows`;

type Obstacle = (pool: Pool, labelled: number) => string | false;

const obstacles: Record<LabelledTask, Obstacle> = {
  classification(pool, labelled) {
    if (filledClasses(pool) === 1) return 'there is only one class';
    if (labelled < FEWEST_ROWS) return FEW_ROWS;
    const { length } = pool.target.members.filter(({ length }) => length >= FEWEST_CLASS_ROWS);
    return length < 2 && `that takes two classes of at least ${FEWEST_CLASS_ROWS} rows`;
  },
  regression({ target }, labelled) {
    const known = (target.values as LabelNumbers).numbers.filter((own) => !Number.isNaN(own));
    if (known.every((own) => own === known[0])) return 'every row has the same value';
    return labelled < FEWEST_ROWS && FEW_ROWS;
  },
  'multi-label'({ target }, labelled) {
    if (labelled < FEWEST_ROWS) return FEW_ROWS;
    const isJudged = (rows: number): boolean =>
      Math.min(rows, labelled - rows) >= FEWEST_CLASS_ROWS;
    return (
      !countNames(target.values as LabelSets).some(isJudged) &&
      `that takes a label that ${FEWEST_CLASS_ROWS} rows have and ${FEWEST_CLASS_ROWS} lack`
    );
  },
  detection({ target }) {
    const counts = countNames(target.values as LabelSets).filter((boxes) => boxes > 0);
    if (counts.length === 1) return 'there is only one class of box';
    if (counts.reduce((sum, boxes) => sum + boxes, 0) < FEWEST_ROWS)
      return `that takes at least ${FEWEST_ROWS} boxes`;
    const { length } = counts.filter((boxes) => boxes >= FEWEST_CLASS_ROWS);
    return length < 2 && `that takes two classes of at least ${FEWEST_CLASS_ROWS} boxes`;
  },
};

export function obstacleIn(pool: Pool): string | undefined {
  const labelled = pool.target.labels.filter((label) => label !== UNLABELLED).length;
  if (labelled === 0) return 'no training row has one';
  return obstacles[taskOf(pool.target)](pool, labelled) || undefined;
}
