/** Runs steps and methods on the rows of a comparison that are not held out. */
import { resolve } from 'node:path';
import { splits } from '../../protocol/dataset/dataset.ts';
import { UsageError } from '../../protocol/errors.ts';
import { OWN_SIZE, type StepEffect } from '../../protocol/experiment/experiment.ts';
import {
  describeCost,
  parseSelectionBudget,
  type SelectionBudget,
} from '../../protocol/methods/budget.ts';
import type { Spending } from '../../protocol/methods/intended-budgets.ts';
import type { Run } from '../../protocol/methods/results.ts';
import { formatCount } from '../../protocol/words.ts';
import type { Job } from '../compute/job.ts';
import { Memo } from '../compute/memo.ts';
import { countAtMost, positions } from '../compute/order.ts';
import { labelValuesAt, withLabelsOf } from '../dataset/label-values.ts';
import type { Pool } from '../features/pool.ts';
import { classTarget, valueTarget, type Target } from '../features/target.ts';
import { Selector, spendingIn } from '../methods/selector.ts';
import type { DataSplits, Workspace } from '../methods/workspace.ts';
import { sparedSeconds } from '../signals/signal.ts';
import { requireRowsLeft, StepRunner, type Passed } from '../steps/funnel.ts';
import type { JudgedSubset } from './judge.ts';

export interface Choice {
  budget: string;
  subset: JudgedSubset;
  /** From cold: the method's fit, and this budget's selection. The steps are not timed. */
  seconds: number;
  /** Left out where the method chose its own size. */
  spending?: Spending;
}

/** `whole`, with the labels of `part`, whose row i is its row `outer[i]`. */
function overlaid(whole: Target, part: Target, outer: Int32Array): Target {
  const inner = new Int32Array(whole.labels.length).fill(-1);
  outer.forEach((row, at) => (inner[row] = at));
  if (whole.values && part.values) {
    const values = withLabelsOf(whole.values, labelValuesAt(part.values, inner), outer);
    return valueTarget(values, whole.strata);
  }
  const labels = whole.labels.map((label, row) => part.labels[inner[row]] ?? label);
  return classTarget(labels, whole.classNames);
}

/** A subset of the rows that steps left, by the rows of the pool that they started from. */
function widened(subset: JudgedSubset, { pool, corrections }: Passed, source: Pool): JudgedSubset {
  if (pool === source) return subset;
  const outer = pool.sourceRows.map((row) => countAtMost(source.sourceRows, row) - 1);
  const inner = (row: number): number => countAtMost(outer, row) - 1;
  const { maskOf } = subset;
  return {
    ...subset,
    rows: subset.rows.map((row) => outer[row]),
    target: corrections.size > 0 ? overlaid(source.target, pool.target, outer) : undefined,
    maskOf: maskOf && ((row) => maskOf(inner(row))),
  };
}

export class HeldOutSelector {
  /** Of budgets that had to be cut. A comparison adds its others. */
  readonly warnings = new Set<string>();
  private readonly workspace: Workspace;
  private readonly shown: DataSplits;
  private readonly steps: StepRunner;
  /** By the rows and labels that steps leave, so that a step which changes none costs no fit. */
  private readonly choices = new Memo<Choice[]>(8);

  /** `shown` holds all the rows that a step or a method may learn from. */
  constructor(workspace: Workspace, shown: DataSplits) {
    [this.workspace, this.shown] = [workspace, shown];
    this.steps = new StepRunner(workspace, shown.training);
  }

  async pass(run: Run, job: Job): Promise<Passed> {
    const passed = await this.steps.run(run, job);
    requireRowsLeft(passed, this.workspace.edited.dataset.sources.name);
    return passed;
  }

  /** The run's subset at each budget, as rows of the training pool. */
  async choose(run: Run, budgets: string[], job: Job): Promise<Choice[]> {
    const passed = await this.pass(run, job);
    const { features, target } = passed.pool;
    const key = JSON.stringify([features.key, target.key, { ...run, steps: undefined }, budgets]);
    return this.choices.get(key, job, () => this.select(run, passed, budgets, job));
  }

  /** A random subset of the uncleaned rows that is as large as `choice`, in the unit of its budget. */
  async randomLike(run: Run, { budget, subset }: Choice, job: Job): Promise<JudgedSubset> {
    const { size } = this.shown.training;
    if (subset.rows.length === size) return { rows: positions(size) };
    const asLarge = describeCost(budget) ? budget : String(Math.max(1, subset.rows.length));
    const random = { method: 'random', seed: run.seed, tokenizer: run.tokenizer };
    return (await this.choose(random, [asLarge], job))[0].subset;
  }

  /** What each of the run's steps did. */
  async effects(run: Run, job: Job): Promise<StepEffect[]> {
    const [passed, { splitOfRow, options }] = [
      await this.pass(run, job),
      this.workspace.edited.dataset,
    ];
    const copiesTestRow = (row: number): boolean =>
      splits[splitOfRow[passed.reasonOf(row)?.other ?? row]] === 'test';
    return passed.results.map(({ kind, dropped, corrected, unchecked }, at) => {
      const benchmark = kind === 'contamination' && String(run.steps?.[at].parameters?.file);
      const isTestSplit =
        benchmark && options.testFiles?.some((path) => resolve(path) === resolve(benchmark));
      const leaked = isTestSplit ? dropped : kind === 'leaks' ? dropped.filter(copiesTestRow) : [];
      return {
        dropped: dropped.length,
        corrected: corrected.length,
        ...(leaked.length > 0 && { leaked: leaked.length }),
        ...(unchecked && { unchecked }),
      };
    });
  }

  /** A recipe's count may suit the whole dataset, and be too large once rows are held out. */
  private fitting(budget: string, { size }: Pool): SelectionBudget | undefined {
    const asked = budget === OWN_SIZE ? undefined : parseSelectionBudget(budget);
    if (!asked || !('count' in asked) || asked.count <= size) return asked;
    this.warnings.add(
      `The hold-out or the steps leave fewer rows than the budget of ${formatCount(asked.count)}, so some subsets have all that is left.`,
    );
    return { count: size };
  }

  private async select(run: Run, passed: Passed, budgets: string[], job: Job): Promise<Choice[]> {
    const [{ services }, { pool }] = [this.workspace, passed];
    const spared = new Map<string, number>();
    const clock = (): number => performance.now() / 1000 + sparedSeconds(spared);
    const selector = new Selector({ ...this.shown, training: pool }, { ...services, spared });
    const started = clock();
    await selector.fit(run, job);
    const fitting = clock() - started;
    const choices = [];
    for (const budget of budgets) {
      const [before, size] = [clock(), this.fitting(budget, pool)];
      const { subset, ...pools } = await selector.select({ ...run, budget: size }, job);
      if (pools.pool.size !== pool.size)
        throw new UsageError('Target rows cannot be used in a comparison. Use a validation split.');
      choices.push({
        budget,
        subset: widened(subset, passed, this.shown.training),
        seconds: fitting + clock() - before,
        spending: size && spendingIn(pool, subset.rows, size),
      });
    }
    return choices;
  }
}
