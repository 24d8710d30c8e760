import { parameterFiles } from '../protocol/methods/parameters.ts';
import type { Fit, Recipe, Run, Selection } from '../protocol/methods/results.ts';
import type { RowTokens } from '../protocol/methods/tokens.ts';
import type { Job } from './compute/job.ts';
import { originOf, recipeOf } from './export/recipe.ts';
import type { Exportable } from './export/subset/exportable.ts';
import { exportableOf, tokenMasksOf } from './export/subset/from-dataset.ts';
import { bySourceRow } from './features/pool.ts';
import type { Subset } from './methods/method.ts';
import { poolRows } from './methods/pins.ts';
import { configure } from './methods/registry.ts';
import { Selector, type Prepared } from './methods/selector.ts';
import type { Workspace } from './methods/workspace.ts';
import type { Services } from './signals/signal.ts';

type Chosen = Prepared & { subset: Subset };

function selectionOf({ pool, fitted, subset }: Chosen): Selection {
  const { rows, weights, view, explanation, diagnostics = [], warnings = [] } = subset;
  // Rows are distinct, so one walk through the pool puts them in order.
  const places = new Int32Array(pool.size);
  for (let at = 0; at < rows.length; at++) places[rows[at]] = at + 1;
  const [kept, ordered] = [new Int32Array(rows.length), weights && new Float32Array(rows.length)];
  const { sourceRows } = pool;
  for (let row = 0, at = 0; row < places.length; row++) {
    if (places[row] === 0) continue;
    if (weights && ordered) ordered[at] = weights[places[row] - 1];
    kept[at++] = sourceRows[row];
  }
  return {
    kept,
    weights: ordered,
    explanation,
    diagnostics,
    warnings: [...(fitted.warnings ?? []), ...warnings],
    view,
  };
}

/** Selections by source row, under one state of the labels and the dropped rows. */
export class Selections {
  private readonly services: Services;
  private readonly selector: Selector;
  private readonly rowCount: number;
  private latest: { run: string; chosen: Chosen } | undefined;

  constructor({ edited, services }: Workspace) {
    this.services = { ...services, rowStates: edited.overlay.states };
    this.selector = new Selector(edited, this.services);
    this.rowCount = edited.dataset.sources.rowCount;
  }

  async fit(run: Run, job: Job): Promise<Fit> {
    const { pool, fitted } = await this.selector.fit(run, job);
    const { scores = [], diagnostics = [], warnings = [], backdrop } = fitted;
    const bySource = scores.map((score) => ({
      ...score,
      values: bySourceRow(pool, score.values, this.rowCount),
    }));
    return { available: pool.size, scores: bySource, diagnostics, warnings, backdrop };
  }

  async select(run: Run, job: Job): Promise<Selection> {
    return selectionOf(await this.choose(run, job));
  }

  async tokens(run: Run, row: number, job: Job): Promise<RowTokens | null> {
    const { method } = configure('subset', run);
    if (!method.tokens) return null;
    const chosen = run.budget || method.choosesSize ? await this.chosen(run, job) : undefined;
    const { fitted, ...pools } = chosen ?? (await this.selector.fit(run, job));
    const at = poolRows(pools.pool, [row]).at(0);
    if (at === undefined) return null;
    const context = { ...this.services, ...pools, seed: run.seed ?? 0, job };
    const tokens = method.tokens(context, fitted.model, at);
    if (!tokens || !chosen?.subset.maskOf || !chosen.subset.rows.includes(at)) return tokens;
    return { ...tokens, mask: chosen.subset.maskOf(at) };
  }

  /** `workspace` may differ from the constructor's in where its labels came from. */
  async exportable(workspace: Workspace, run: Run, job: Job): Promise<Exportable> {
    const [chosen, { scores }] = [await this.chosen(run, job), await this.fit(run, job)];
    const { method } = configure('subset', run);
    const recipe = (): Promise<Recipe> => recipeOf(originOf(workspace), method, run);
    const source = exportableOf(workspace.edited, selectionOf(chosen), scores, recipe);
    const files = parameterFiles(method.parameters, run.parameters).map(([, path]) => path);
    const masks = tokenMasksOf(chosen.pool, chosen.subset);
    return { ...source, sourcePaths: [...source.sourcePaths, ...files], masks };
  }

  private async choose(run: Run, job: Job): Promise<Chosen> {
    const chosen = await this.selector.select(run, job);
    this.latest = { run: JSON.stringify(run), chosen };
    return chosen;
  }

  /** What was selected last, if it is this run's: exports and tokens follow it. */
  private async chosen(run: Run, job: Job): Promise<Chosen> {
    return this.latest?.run === JSON.stringify(run) ? this.latest.chosen : this.choose(run, job);
  }
}
