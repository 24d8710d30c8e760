import { UNLABELLED } from '../../protocol/dataset/dataset.ts';
import { InputError } from '../../protocol/errors.ts';
import {
  budgetRows,
  costOf,
  isInRows,
  type SelectionBudget,
} from '../../protocol/methods/budget.ts';
import {
  budgetWarnings,
  spendingOf,
  type Spending,
} from '../../protocol/methods/intended-budgets.ts';
import { fitValues } from '../../protocol/methods/parameters.ts';
import type { Fit, Run } from '../../protocol/methods/results.ts';
import type { Job } from '../compute/job.ts';
import { Memo } from '../compute/memo.ts';
import { explainShortage } from '../compute/memory.ts';
import { otherRows } from '../compute/order.ts';
import { filledClasses, labelledPool, narrowed, type Pool } from '../features/pool.ts';
import { labelsVary } from '../features/strata/label-groups.ts';
import { signalSources, withSignalSource } from '../signals/providers/providers.ts';
import type { Context, Services } from '../signals/signal.ts';
import { classBudgetWarnings, setsClassBudgets } from './class-budgets.ts';
import { accountOf } from './constraints/account.ts';
import { boundsAt } from './constraints/bounds.ts';
import { constrain, type Constraints } from './constraints/constrain.ts';
import { costBudgetOf } from './constraints/cost-budget.ts';
import { limitsOf } from './constraints/limits.ts';
import type { Fitted, Subset } from './method.ts';
import { requireNeeds } from './needs.ts';
import { poolPins, poolRows, requirePinsFit, strayPinWarnings } from './pins.ts';
import { configure } from './registry.ts';
import { requireRoom } from './room.ts';
import { requireBudget, stampOfFiles } from './run.ts';
import type { DataSplits } from './workspace.ts';

type Pools = Pick<Context, 'pool' | 'targetPool' | 'sources'>;
export type Prepared = Pools & { fitted: Fitted<unknown> & Pick<Fit, 'signalSource'> };

/** What the kept rows come to among those that the method chose from. */
export function spendingIn(pool: Pool, kept: Int32Array, budget: SelectionBudget): Spending {
  const spent = 'percent' in budget ? budget : { count: kept.length };
  return { ...spendingOf(spent, pool.size), classes: pool.target.values ? 0 : filledClasses(pool) };
}

/** Runs methods on one set of rows, and keeps their latest fits. */
export class Selector {
  private readonly dataSplits: DataSplits;
  private readonly services: Services;
  private readonly fits = new Memo<Prepared>(8);
  private readonly slices = new Memo(16);
  private readonly pools = new Memo<Pools>(2);
  private labelled: Pool | undefined;

  constructor(dataSplits: DataSplits, services: Services) {
    this.dataSplits = dataSplits;
    this.services = services;
  }

  async fit(run: Run, job: Job): Promise<Prepared> {
    const { method, parameters } = configure('subset', run);
    const [values, seed] = [fitValues(method.parameters, parameters), run.seed ?? 0];
    const key = JSON.stringify([method.id, values, seed, stampOfFiles(method, values)]);
    return this.fits.get(key, job, async () => {
      const pools = await this.poolsOf(run, job);
      requireRoom(this.services.dataset.sources.name, pools.pool, method);
      const context = { ...this.services, ...pools, seed, job };
      const fitting = withSignalSource(context, (given) => method.fit(given, values));
      return { ...pools, fitted: await fitting.catch(explainShortage) };
    });
  }

  async select(run: Run, job: Job): Promise<Prepared & { subset: Subset }> {
    requireBudget(run);
    const { method, parameters } = configure('subset', run);
    const [pools, seed] = [await this.poolsOf(run, job), run.seed ?? 0];
    const context = { ...this.services, ...pools, seed, job };
    // A budget or a limit that cannot be met is refused before the slow step.
    const constraints = await this.constraintsOf(context, run, setsClassBudgets(parameters));
    const { fitted } = await this.fit(run, job);
    const constrained = await constrain(context, constraints, (budget) =>
      method.select(context, fitted.model, budget, parameters),
    );
    const subset = await accountOf(pools.pool, constraints, constrained);
    const limitsLabel = constraints.limits?.columns.some(({ slicing }) => slicing.isLabel);
    const warnings = (subset.warnings ?? []).concat(
      run.budget ? budgetWarnings(method, spendingIn(pools.pool, subset.rows, run.budget)) : [],
      strayPinWarnings(pools.pool, run.pins),
      limitsLabel
        ? []
        : classBudgetWarnings(pools.pool, subset.rows, constrained.proposal.rows, parameters),
    );
    return { ...pools, fitted, subset: { ...subset, warnings } };
  }

  private async constraintsOf(
    context: Context,
    { budget, tokenizer, limits: asked = [], pins: pinned }: Run,
    hasFixedShares: boolean,
  ): Promise<Constraints> {
    const given = poolPins(context.pool, pinned);
    const cost =
      budget && !isInRows(budget)
        ? await costBudgetOf(context, costOf(budget), tokenizer, given)
        : undefined;
    const rows = budget && isInRows(budget) ? budgetRows(budget, context.pool.size) : null;
    if (rows !== null) requirePinsFit(given, rows);
    const pins = cost?.pins ?? given;
    const limits = asked.length > 0 ? await limitsOf(context, asked, pins, this.slices) : undefined;
    if (rows !== null) for (const column of limits?.columns ?? []) boundsAt(column, rows);
    return { size: cost?.likelySize ?? rows, cost, pins, limits, hasFixedShares };
  }

  private poolsOf(run: Run, job: Job): Promise<Pools> {
    const { method, parameters } = configure('subset', run);
    const key = JSON.stringify([method.id, fitValues(method.parameters, parameters)]);
    return this.pools.get(key, job, async () => ({
      ...this.poolsFor(run),
      sources: signalSources(method, parameters),
    }));
  }

  private poolsFor(run: Run): Pools {
    const configured = configure('subset', run);
    const [{ name }, { training }] = [this.services.dataset.sources, this.dataSplits];
    const [method, { parameters }] = [
      requireNeeds(configured, training, this.services),
      configured,
    ];
    const usesLabels =
      labelsVary(training.target) && (method.needs.includes('labels') || method.prefersLabels);
    const pool = usesLabels ? (this.labelled ??= labelledPool(training)) : training;
    if (!method.usesTarget) return { pool };

    const wanted = parameters.targetRows as number[];
    if (wanted.length === 0) {
      const target = this.dataSplits.split(parameters.target as 'validation' | 'test');
      if (!usesLabels) return { pool, targetPool: target };
      return {
        pool,
        targetPool: target?.target.labels.some((label) => label !== UNLABELLED)
          ? labelledPool(target)
          : undefined,
      };
    }
    const rows = poolRows(pool, wanted);
    if (rows.length === 0)
      throw new InputError(
        `${name}: none of the target rows is a usable training row${usesLabels ? ' with a label' : ''}.`,
      );
    if (rows.length === pool.size)
      throw new InputError(`${name}: every row is a target row, so none is left to choose.`);
    const others = narrowed(pool, otherRows(rows, pool.size));
    requireNeeds({ method, parameters }, others, this.services);
    return { pool: others, targetPool: narrowed(pool, rows) };
  }
}
