import { UNLABELLED } from '../../protocol/dataset/dataset.ts';
import { InputError } from '../../protocol/errors.ts';
import { budgetRows, type Budget } from '../../protocol/methods/budget.ts';
import { fitValues } from '../../protocol/methods/parameters.ts';
import type { Run } from '../../protocol/methods/results.ts';
import { listed } from '../../protocol/words.ts';
import type { Job } from '../compute/job.ts';
import { Memo } from '../compute/memo.ts';
import { explainShortage } from '../compute/memory.ts';
import { otherRows } from '../compute/order.ts';
import { filledClasses, labelledPool, narrowed, type Pool } from '../features/pool.ts';
import { signalSources } from '../signals/providers/providers.ts';
import type { Context, Services } from '../signals/signal.ts';
import { starvedClassWarnings } from './class-budgets.ts';
import type { Fitted, Subset } from './method.ts';
import { requireNeeds } from './needs.ts';
import { poolRows, selectAroundPins } from './pins.ts';
import { configure } from './registry.ts';
import { requireRoom } from './room.ts';
import { requireBudget, stampOfFiles } from './run.ts';
import type { DataSplits } from './workspace.ts';

type Pools = Pick<Context, 'pool' | 'targetPool' | 'sources'>;
export type Prepared = Pools & { fitted: Fitted<unknown> };

/** Runs methods on one set of rows, and keeps their latest fits. */
export class Selector {
  private readonly dataSplits: DataSplits;
  private readonly services: Services;
  private readonly fits = new Memo<Prepared>(8);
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
      const pools = { ...this.poolsFor(run), sources: signalSources(method, parameters) };
      requireRoom(this.services.dataset.sources.name, pools.pool, method);
      const context = { ...this.services, ...pools, seed, job };
      return { ...pools, fitted: await method.fit(context, values).catch(explainShortage) };
    });
  }

  async select(run: Run, job: Job): Promise<Prepared & { subset: Subset }> {
    requireBudget(run);
    const { method, parameters } = configure('subset', run);
    // A budget that cannot be met is refused before the slow step.
    if (run.budget) budgetRows(run.budget as Budget, this.dataSplits.training.size);
    const { fitted, ...pools } = await this.fit(run, job);
    const context = { ...this.services, ...pools, seed: run.seed ?? 0, job };
    const budget = run.budget ? budgetRows(run.budget as Budget, pools.pool.size) : null;
    const subset = await selectAroundPins(
      pools.pool,
      budget,
      run.pins ?? { in: [], out: [] },
      (count) => method.select(context, fitted.model, count, parameters),
    );
    const strays = (run.pins?.in ?? []).filter((row) => poolRows(pools.pool, [row]).length === 0);
    const unmet = `Pinned in, but not among the rows that this method can use: ${listed(strays.map(String))}.`;
    const warnings = (subset.warnings ?? []).concat(
      strays.length > 0 ? unmet : [],
      starvedClassWarnings(pools.pool, subset.rows, parameters),
    );
    return { ...pools, fitted, subset: { ...subset, warnings } };
  }

  private poolsFor(run: Run): Pools {
    const configured = configure('subset', run);
    const [{ name }, { training }] = [this.services.dataset.sources, this.dataSplits];
    const [method, { parameters }] = [
      requireNeeds(configured, training, this.services),
      configured,
    ];
    const usesLabels =
      filledClasses(training) > 1 && (method.needs.includes('labels') || method.prefersLabels);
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
