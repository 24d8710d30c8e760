/** Describes the rows that are really kept: by the method, and by what overruled it. */
import { countedIn } from '../../../protocol/methods/budget.ts';
import { describeLimit } from '../../../protocol/methods/limits.ts';
import { counted, formatCount } from '../../../protocol/words.ts';
import { joinRows } from '../../compute/order.ts';
import type { Pool } from '../../features/pool.ts';
import type { Subset } from '../method.ts';
import { BARRED } from '../pins.ts';
import { countOutside, maskOfRows } from '../preference.ts';
import { lazily, type ReasonOf } from '../reasons.ts';
import type { Constrained, Constraints } from './constrain.ts';
import { costOfRows } from './cost-budget.ts';
import { limitReasons, limitWarnings } from './limits.ts';

/** A selection that fills less of its budget in tokens or boxes than this gets a warning. */
const WELL_FILLED = 0.95;

type Stages = NonNullable<Constrained['stages']>;

/** Undefined for a row that the method itself passed over. */
function displacements(
  { size }: Pool,
  { cost, pins, limits }: Constraints,
  { proposal, rows }: Constrained,
  { candidates, unlimited }: Stages,
): ReasonOf {
  const leading = lazily(() => candidates.order().subarray(0, unlimited));
  const masks = lazily(() =>
    [proposal.rows, candidates.picks, limits ? leading() : new Int32Array()].map((each) =>
      maskOfRows(each, size),
    ),
  );
  const byLimit = lazily(
    () => limits && limitReasons(limits, rows, joinRows([leading(), pins.in])),
  );
  return (row) => {
    const [isProposed, isPicked, isLeading] = masks().map((mask) => mask[row] === 1);
    const length = cost && countedIn(cost.unit, cost.counts[row]);
    if (length && pins.states[row] === BARRED)
      return `has ${length}, more than ${pins.in.length > 0 ? 'the pinned rows leave of the' : 'the whole'} budget`;
    if (isLeading) return byLimit()?.(row);
    if (isPicked && length) return `the budget in ${cost.unit} was used up before it (${length})`;
    if (!isProposed) return undefined;
    return pins.in.length > 0
      ? 'made room for the rows that you pinned in'
      : 'made room for a row of another group';
  };
}

function limitSentences(
  { size }: Pool,
  { limits, pins }: Constraints,
  rows: Int32Array,
  { candidates, unlimited }: Stages,
): string[] {
  if (!limits) return [];
  const leading = joinRows([candidates.order().subarray(0, unlimited), pins.in]);
  const [added, removed] = [countOutside(rows, leading, size), countOutside(leading, rows, size)];
  const clauses = limits.columns.flatMap(({ rules }) =>
    rules.map(({ limit }) => describeLimit(limit)),
  );
  const changes = [
    ...(added > 0 ? [`brought in ${counted(added, 'row')}`] : []),
    ...(removed > 0 ? [`left out ${counted(removed, 'row')}`] : []),
  ];
  const ranged = limits.columns
    .filter(({ slicing }) => slicing.isRanges)
    .map(
      ({ slicing }) => `The values of ${slicing.column} are grouped into ranges at their deciles.`,
    );
  const effect = changes.join(' and ') || 'changed nothing';
  return [`Keeping ${clauses.join(' and ')} ${effect}.`, ...ranged];
}

export async function accountOf(
  pool: Pool,
  constraints: Constraints,
  constrained: Constrained,
): Promise<Subset> {
  const [{ proposal, stages }, { cost: budget, limits }] = [constrained, constraints];
  const isAsProposed =
    constrained.rows === proposal.rows ||
    (constrained.rows.length === proposal.rows.length &&
      countOutside(constrained.rows, proposal.rows, pool.size) === 0);
  const rows = isAsProposed ? proposal.rows : constrained.rows;
  const own = await proposal.describe(rows);
  if (!stages) return { ...own, rows };

  const [sentences, warnings] = [
    limitSentences(pool, constraints, rows, stages),
    own.warnings ?? [],
  ];
  const unmet = limits ? limitWarnings(limits, rows) : [];
  const held = budget ? costOfRows(budget.counts, rows) : 0;
  if (budget) {
    const share = `${formatCount(held)} of the ${countedIn(budget.unit, budget.most)}`;
    sentences.push(`The kept rows hold ${share} allowed.${budget.note}`);
    if (held < WELL_FILLED * budget.most) {
      unmet.push(
        `Only ${share} are used, since no other row that the method would take fits ${limits ? 'both the rest and the limits' : 'the rest'}.`,
      );
    }
  }
  const displaced = displacements(pool, constraints, constrained, stages);
  return {
    ...own,
    rows,
    tokens: budget?.unit === 'tokens' ? held : undefined,
    explanation: [own.explanation ?? [], sentences].flat().join(' ') || undefined,
    warnings: [...warnings, ...unmet],
    reasonOf: (row) => displaced(row) ?? own.reasonOf?.(row),
  };
}
