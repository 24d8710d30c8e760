import type { Split } from '../../protocol/dataset/dataset.ts';
import { DROPPED, type Edit } from '../../protocol/dataset/edits.ts';
import { InputError } from '../../protocol/errors.ts';
import { positions, rowsWhere } from '../compute/order.ts';
import type { Dataset } from '../dataset/dataset.ts';
import { overlayOf, type Overlay } from '../dataset/overlay.ts';
import type { Features } from './features.ts';
import { narrowed, splitPool, wholePool, type Pool } from './pool.ts';
import { datasetTarget, targetAt } from './target.ts';

/** A dataset as its files give it, with every usable training row as a pool. */
export interface Original {
  dataset: Dataset;
  features: Features;
  whole: Pool;
}

/** A dataset under one list of edits. It never changes, so a job may hold it while edits go on. */
export class Edited {
  readonly original: Original;
  readonly edits: Edit[];
  readonly overlay: Overlay;
  /** With the edited labels. */
  readonly dataset: Dataset;
  /**
   * Every usable training row, with the dropped ones left in but unlabelled. Its features are the
   * original's, so signals that need no labels stay cached through any edit.
   */
  readonly whole: Pool;
  private remaining: Pool | undefined;

  constructor(
    original: Original,
    edits: Edit[] = [],
    overlay = overlayOf(original.dataset, edits),
  ) {
    this.original = original;
    this.edits = edits;
    this.overlay = overlay;
    const { labels } = this.overlay;
    this.dataset = { ...original.dataset, labels };
    this.whole = edits.length > 0 ? this.withEditedLabels(original.whole) : original.whole;
  }

  isDropped(sourceRow: number): boolean {
    return this.overlay.states[sourceRow] === DROPPED;
  }

  /** The training rows that are not dropped. */
  get training(): Pool {
    return (this.remaining ??= this.withoutDropped(this.whole) ?? this.refuseEmpty());
  }

  /** The usable rows of a split that are not dropped; undefined where there are none. */
  split(name: Split): Pool | undefined {
    const pool = splitPool(this.dataset, this.original.features, name);
    return pool && this.withoutDropped(pool);
  }

  /** The same with features that owe nothing to boxes, which a picture still to be labelled lacks. */
  byWholePictures(): Edited {
    const { dataset, features } = this.original;
    if (!features.wholePictures) return this;
    const whole = wholePool(dataset, features.wholePictures);
    return new Edited(
      { dataset, features: features.wholePictures, whole },
      this.edits,
      this.overlay,
    );
  }

  private withEditedLabels(pool: Pool): Pool {
    const [rows, { states }] = [pool.sourceRows.slice(), this.overlay];
    for (let at = 0; at < rows.length; at++) if (states[rows[at]] === DROPPED) rows[at] = -1;
    return { ...pool, target: targetAt(datasetTarget(this.dataset), rows) };
  }

  private withoutDropped(pool: Pool): Pool | undefined {
    if (!this.overlay.states.includes(DROPPED)) return pool;
    const rows = rowsWhere(positions(pool.size), (row) => !this.isDropped(pool.sourceRows[row]));
    if (rows.length === 0) return undefined;
    return rows.length === pool.size ? pool : narrowed(pool, rows);
  }

  private refuseEmpty(): never {
    throw new InputError(`${this.dataset.sources.name}: every training row has been dropped.`);
  }
}
