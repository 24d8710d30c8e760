import type { Writable } from 'node:stream';
import { budgetRows } from '../protocol/budget.ts';
import type { DatasetSummary, Neighbour, RowDetail } from '../protocol/dataset.ts';
import { InputError } from '../protocol/errors.ts';
import { fitValues } from '../protocol/parameters.ts';
import type { Fit, Layout, Recipe, Run, Selection } from '../protocol/results.ts';
import type { Compute } from './compute/compute.ts';
import { Job } from './compute/job.ts';
import type { Dataset } from './dataset/dataset.ts';
import { writeExport } from './export/export.ts';
import type { ExportChoice } from './export/exportable.ts';
import { exportableOf } from './export/from-dataset.ts';
import { recipeOf } from './export/recipe.ts';
import { writeOutput } from './export/write-file.ts';
import type { Features } from './features/features.ts';
import { bySourceRow, labelledPool, wholePool, type Pool } from './features/pool.ts';
import type { Fitted } from './methods/method.ts';
import { unavailability } from './methods/registry.ts';
import { checkRun, requireBudget } from './methods/run.ts';
import type { DiskCache } from './compute/disk-cache.ts';
import { neighboursOf, rowDetails } from './row-details.ts';
import { FEWEST_UMAP_ROWS, pcaLayout, umapLayout } from './signals/layout.ts';
import { Memo } from './signals/memo.ts';
import type { Context } from './signals/signal.ts';
import { summarise } from './summary.ts';

const FRAME_INTERVAL_MS = 120;

export interface Resources {
  compute: Compute;
  disk: DiskCache | undefined;
}

/** An open dataset, and all that can be asked of it. Rows are always the source's row numbers. */
export class Curation {
  readonly summary: DatasetSummary;
  private readonly dataset: Dataset;
  private readonly features: Features;
  private readonly resources: Resources;
  private readonly whole: Pool;
  private labelled: Pool | undefined;
  private readonly signals = new Memo(32);
  private readonly fits = new Memo<Fitted<unknown>>(8);

  constructor(dataset: Dataset, features: Features, resources: Resources) {
    this.dataset = dataset;
    this.features = features;
    this.resources = resources;
    this.whole = wholePool(dataset, features);
    this.summary = summarise(dataset, features, this.whole, resources.compute.description);
  }

  /** A method's slow step, with the scores and diagnostics that it found. */
  async fit(run: Run, job = new Job()): Promise<Fit> {
    const context = this.contextFor(run, job);
    const {
      scores = [],
      diagnostics = [],
      warnings = [],
      backdrop,
    } = await this.fitted(run, context);
    const bySource = scores.map((score) => ({
      ...score,
      values: bySourceRow(context.pool, score.values, this.summary.rowCount),
    }));
    return { available: context.pool.size, scores: bySource, diagnostics, warnings, backdrop };
  }

  /** Fits first if need be; after that, any budget is quick. */
  async select(run: Run, job = new Job()): Promise<Selection> {
    requireBudget(run);
    const { method, parameters } = checkRun(run);
    const context = this.contextFor(run, job);
    const budget = run.budget ? budgetRows(run.budget, context.pool.size) : null;
    const fitted = await this.fitted(run, context);
    const subset = await method.select(context, fitted.model, budget, parameters);
    const kept = subset.rows.map((row) => context.pool.sourceRows[row]).sort();
    const warnings = [...(fitted.warnings ?? []), ...(subset.warnings ?? [])];
    return { kept, warnings, view: subset.view };
  }

  /** The 2-D map. `onFrame` is given PCA first, and then UMAP as it settles. */
  async layout(seed = 0, job = new Job(), onFrame?: (frame: Layout) => void): Promise<Layout> {
    const framed = (kind: Layout['kind'], xy: Float32Array): Layout => ({
      kind,
      xy: bySourceRow(this.whole, xy, this.summary.rowCount, 2),
    });
    if (this.features.isPlane) {
      const { training } = this.summary;
      return {
        kind: 'features',
        xy: this.embedding().map((value, at) => (training?.[at >> 1] === 0 ? NaN : value)),
      };
    }
    const context = this.context(this.whole, seed, job);
    const tooSimple = this.whole.size < FEWEST_UMAP_ROWS || this.summary.dimensions === 1;
    if (tooSimple) return framed('pca', await pcaLayout(context));

    onFrame?.(framed('pca', await pcaLayout(context)));
    let shown = performance.now();
    const settled = await umapLayout(context, (xy) => {
      if (!onFrame || performance.now() - shown < FRAME_INTERVAL_MS) return;
      onFrame(framed('umap', xy));
      shown = performance.now();
    });
    return framed('umap', settled);
  }

  /** The feature matrix by source row, `summary.dimensions` wide. An unusable row is all NaN. */
  embedding(): Float32Array {
    const [{ rows: sourceRows }, { data, columns }] = [this.features, this.features.asGiven()];
    return bySourceRow({ sourceRows }, data, this.summary.rowCount, columns);
  }

  rows(rows: number[], full = false): Promise<RowDetail[]> {
    return rowDetails(this.dataset, rows, full);
  }

  neighbours(row: number): Neighbour[] {
    return neighboursOf(this.whole, row);
  }

  /** Writes to a path or a stream, and gives the warnings. */
  async export(
    run: Run,
    choice: ExportChoice,
    target: string | Writable,
    job = new Job(),
  ): Promise<string[]> {
    const [{ kept }, { scores }] = [await this.select(run, job), await this.fit(run, job)];
    if (choice.content !== 'indices') {
      for (const file of this.dataset.sources.files) await file.requireUnchanged();
    }
    const recipe = (): Promise<Recipe> => recipeOf(this.dataset, run, this.resources.compute.kind);
    return writeExport(exportableOf(this.dataset, kept, scores, recipe), choice, target, job);
  }

  /** Writes a file whole or not at all, and refuses to replace one of the dataset's own. */
  write(path: string, bytes: Uint8Array): Promise<void> {
    return writeOutput(
      path,
      bytes,
      this.dataset.sources.files.map((file) => file.path),
    );
  }

  /** Ends the threads. A process may also just exit: idle threads do not hold it. */
  close(): void {
    this.resources.compute.close();
  }

  private context(pool: Pool, seed: number, job: Job): Context {
    return { ...this.resources, job, pool, seed, memory: this.signals };
  }

  private contextFor(run: Run, job: Job): Context {
    const { method } = checkRun(run);
    const reason = unavailability(method, this.whole);
    if (reason) throw new InputError(`${this.summary.name}: ${method.title} cannot run. ${reason}`);
    const pool = method.needs.includes('labels')
      ? (this.labelled ??= labelledPool(this.dataset, this.whole))
      : this.whole;
    return this.context(pool, run.seed ?? 0, job);
  }

  private fitted(run: Run, context: Context): Promise<Fitted<unknown>> {
    const { method, parameters } = checkRun(run);
    const values = fitValues(method.parameters, parameters);
    const key = JSON.stringify([method.id, values, context.seed]);
    return this.fits.get(key, context.job, () => method.fit(context, values));
  }
}
