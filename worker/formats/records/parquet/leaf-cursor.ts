import type { Numbers, Value } from '../value.ts';
import type { Leaf, Page } from './pages.ts';

const NO_PAGE: Page = { definitions: new Uint8Array(), repetitions: new Uint8Array(), values: [] };

/** Steps through the entries of one stored column, across its pages. */
export class LeafCursor {
  readonly leaf: Leaf;
  private pages: Iterator<Page> = [].values();
  private page = NO_PAGE;
  private entry = 0;
  private value = 0;

  constructor(leaf: Leaf) {
    this.leaf = leaf;
  }

  get ended(): boolean {
    if (this.entry < this.page.definitions.length) return false;
    const next = this.pages.next();
    this.page = next.done ? NO_PAGE : next.value;
    this.entry = this.value = 0;
    return next.done === true;
  }

  /** How many of the optional and repeated fields on the next entry's path are there. */
  get definition(): number {
    if (this.ended) throw new Error('it holds fewer rows than the file states');
    return this.page.definitions[this.entry];
  }

  /** Which list the next entry continues, counted from the outermost. At 0 it starts a row. */
  get repetition(): number {
    return this.ended ? 0 : this.page.repetitions[this.entry];
  }

  /** Moves on to the next row group. */
  start(pages: Iterator<Page>): void {
    this.pages = pages;
    this.page = NO_PAGE;
  }

  take(): Value {
    const defined = this.definition === this.leaf.definition;
    this.entry++;
    return defined ? this.page.values[this.value++] : null;
  }

  /**
   * Takes the numbers of the innermost list, up to a null or the end of the page, as a view of the
   * page. Undefined if the next entry is no number.
   */
  takeNumbers(): Numbers | undefined {
    const { definition, repetition } = this.leaf;
    if (this.definition !== definition) return undefined;
    const { definitions, repetitions, values } = this.page;
    if (Array.isArray(values)) return undefined;
    let end = this.entry + 1;
    const { length } = definitions;
    while (end < length && repetitions[end] === repetition && definitions[end] === definition)
      end++;
    const start = this.value;
    this.value += end - this.entry;
    this.entry = end;
    return values.subarray(start, this.value);
  }
}
