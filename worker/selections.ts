import { isOwnModel } from '../protocol/methods/dynamics.ts';
import type { Fit, Recipe, Run, Selection } from '../protocol/methods/results.ts';
import type { RowTokens } from '../protocol/methods/tokens.ts';
import type { Funnel, RowReason } from '../protocol/steps/steps.ts';
import type { Job } from './compute/job.ts';
import { Memo } from './compute/memo.ts';
import { originOf, recipeOf } from './export/recipe.ts';
import type { Exportable } from './export/subset/exportable.ts';
import { exportableOf, tokenMasksOf } from './export/subset/from-dataset.ts';
import { bySourceRow } from './features/pool.ts';
import { contentStamp } from './formats/content-stamp.ts';
import { boxCounts } from './methods/constraints/box-costs.ts';
import { costOfRows } from './methods/constraints/cost-budget.ts';
import type { Subset } from './methods/method.ts';
import { poolRows } from './methods/pins.ts';
import { configure } from './methods/registry.ts';
import { Selector, type Prepared } from './methods/selector.ts';
import type { Workspace } from './methods/workspace.ts';
import type { Services } from './signals/signal.ts';
import { funnelOf, withCorrections } from './steps/account.ts';
import { requireRowsLeft, StepRunner, type Passed, type Rules } from './steps/funnel.ts';
import { reasonsOf } from './steps/reasons.ts';
import { runFiles } from './steps/run-files.ts';

type Chosen = Prepared & { subset: Subset; passed: Passed };

function selectionOf({ pool, fitted, subset, passed }: Chosen, workspace: Workspace): Selection {
  const { rows, weights, view, explanation, tokens, diagnostics = [], warnings = [] } = subset;
  // Rows are distinct, so one walk through the pool puts them in order.
  const places = new Int32Array(pool.size);
  for (let at = 0; at < rows.length; at++) places[rows[at]] = at + 1;
  const [kept, ordered] = [new Int32Array(rows.length), weights && new Float32Array(rows.length)];
  const [{ sourceRows }, { values }] = [pool, pool.target];
  for (let row = 0, at = 0; row < places.length; row++) {
    if (places[row] === 0) continue;
    if (weights && ordered) ordered[at] = weights[places[row] - 1];
    kept[at++] = sourceRows[row];
  }
  return {
    kept,
    weights: ordered,
    tokens,
    ...(values?.task === 'detection' && { boxes: costOfRows(boxCounts(values), rows) }),
    explanation,
    diagnostics,
    warnings: [...(fitted.warnings ?? []), ...warnings],
    view,
    signalSource: fitted.signalSource,
    funnel: funnelOf(workspace, passed),
  };
}

/** With the state of the files that it reads, so that an export never mixes two of those. */
function keyOf(run: Run): string {
  const files = runFiles(run, configure('subset', run).method.parameters);
  return JSON.stringify([run, files.map(({ path }) => contentStamp(path))]);
}

/** Selections by source row, under one state of the labels and the dropped rows. */
export class Selections {
  private readonly workspace: Workspace;
  private readonly services: Services;
  private readonly steps: StepRunner;
  /** By the rows and labels that the steps leave, so that a step which changes none costs no fit. */
  private readonly selectors = new Memo<Selector>(3);
  private latest: { key: string; chosen: Chosen } | undefined;

  constructor({ edited, services }: Workspace) {
    this.services = { ...services, rowStates: edited.overlay.states };
    this.workspace = { edited, services: this.services };
    this.steps = new StepRunner(this.workspace);
  }

  /** `tell` hears the funnel so far as each step ends. */
  async funnel(rules: Rules, job: Job, tell?: (sofar: Funnel) => void): Promise<Funnel> {
    const onStep = tell && ((sofar: Passed): void => tell(funnelOf(this.workspace, sofar)));
    return funnelOf(this.workspace, await this.steps.run(rules, job, onStep));
  }

  async fit(run: Run, job: Job): Promise<Fit> {
    const { selector } = await this.afterSteps(run, job);
    const { pool, fitted } = await selector.fit(run, job);
    const { scores = [], diagnostics = [], warnings = [], backdrop, signalSource } = fitted;
    const bySource = scores.map((score) => ({
      ...score,
      values: bySourceRow(pool, score.values, this.services.dataset.sources.rowCount),
    }));
    return {
      available: pool.size,
      scores: bySource,
      diagnostics,
      warnings,
      backdrop,
      signalSource,
    };
  }

  async select(run: Run, job: Job): Promise<Selection> {
    return selectionOf(await this.choose(run, job), this.workspace);
  }

  /** The rows that a run keeps, without selecting again if it was the last. */
  async selected(run: Run, job: Job): Promise<Selection> {
    return selectionOf(await this.chosen(run, job), this.workspace);
  }

  /** Null for a row that is kept as it is, or is no training row. */
  async reasons(run: Run, rows: number[], full: boolean, job: Job): Promise<(RowReason | null)[]> {
    const passed = await this.steps.run(run, job);
    // What a step did is known before the method has run, and even if it cannot.
    const byStep = rows.map((row) => passed.reasonOf(row, full));
    if (byStep.every((reason) => reason && reason.corrected === undefined))
      return byStep as RowReason[];
    const reasonOf = reasonsOf(this.workspace, run, await this.chosen(run, job));
    return rows.map((row) => reasonOf(row, full) ?? null);
  }

  async tokens(run: Run, row: number, job: Job): Promise<RowTokens | null> {
    const { method } = configure('subset', run);
    if (!method.tokens) return null;
    const chosen = run.budget || method.choosesSize ? await this.chosen(run, job) : undefined;
    const { fitted, ...pools } =
      chosen ?? (await (await this.afterSteps(run, job)).selector.fit(run, job));
    const at = poolRows(pools.pool, [row]).at(0);
    if (at === undefined) return null;
    const context = { ...this.services, ...pools, seed: run.seed ?? 0, job };
    const tokens = method.tokens(context, fitted.model, at);
    if (!tokens || !chosen?.subset.maskOf || !chosen.subset.rows.includes(at)) return tokens;
    return { ...tokens, mask: chosen.subset.maskOf(at) };
  }

  /** `workspace` may differ from the constructor's in where its labels came from. */
  async exportable(workspace: Workspace, run: Run, job: Job): Promise<Exportable> {
    const chosen = await this.chosen(run, job);
    const { scores, signalSource } = await this.fit(run, job);
    const { method } = configure('subset', run);
    const recipe = (): Promise<Recipe> => recipeOf(originOf(workspace), method, run);
    const edited = withCorrections(workspace.edited, chosen.passed);
    const source = exportableOf(edited, selectionOf(chosen, workspace), scores, recipe);
    const files = runFiles(run, method.parameters).map(({ path }) => path);
    const masks = tokenMasksOf(chosen.pool, chosen.subset);
    const reasonOf = reasonsOf(workspace, run, chosen);
    return {
      ...source,
      sourcePaths: [...source.sourcePaths, ...files],
      masks,
      reasonOf,
      scorer: isOwnModel(signalSource) ? `${method.title}, from ${signalSource}` : method.title,
    };
  }

  private async afterSteps(run: Run, job: Job): Promise<{ passed: Passed; selector: Selector }> {
    const [passed, { edited }] = [await this.steps.run(run, job), this.workspace];
    requireRowsLeft(passed, edited.dataset.sources.name);
    const { pool } = passed;
    const splits = { training: pool, split: edited.split.bind(edited) };
    const key = `${pool.features.key} ${pool.target.key}`;
    const make = async (): Promise<Selector> => new Selector(splits, this.services);
    return { passed, selector: await this.selectors.get(key, job, make) };
  }

  private async choose(run: Run, job: Job): Promise<Chosen> {
    const key = keyOf(run);
    const { passed, selector } = await this.afterSteps(run, job);
    const chosen = { ...(await selector.select(run, job)), passed };
    this.latest = { key, chosen };
    return chosen;
  }

  /** What was selected last, if it is this run's: exports and tokens follow it. */
  private async chosen(run: Run, job: Job): Promise<Chosen> {
    return this.latest?.key === keyOf(run) ? this.latest.chosen : this.choose(run, job);
  }
}
