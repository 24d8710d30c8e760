/**
 * The best of numbered items whose priorities mostly fall. A fall needs no notice, since an item's
 * priority is asked for again when it reaches the top; after a rise, `offer` the item again.
 * Of equal priorities, the lower number comes first.
 */
export class FallingQueue {
  private readonly priorityOf: (item: number) => number;
  private readonly items: number[] = [];
  private readonly priorities: number[] = [];

  /** `priorityOf` gives -Infinity for an item that is no longer wanted. */
  constructor(priorityOf: (item: number) => number) {
    this.priorityOf = priorityOf;
  }

  offer(item: number): void {
    const { items, priorities } = this;
    const priority = this.priorityOf(item);
    let at = items.length;
    while (at > 0) {
      const above = (at - 1) >> 1;
      if (this.precedes(above, priority, item)) break;
      items[at] = items[above];
      priorities[at] = priorities[above];
      at = above;
    }
    items[at] = item;
    priorities[at] = priority;
  }

  /** The best item, which stays queued until it is no longer wanted; -1 when there is none. */
  best(): number {
    const { items, priorities } = this;
    while (items.length > 0) {
      const priority = this.priorityOf(items[0]);
      if (priority === -Infinity) {
        const [lastPriority, last] = [priorities.pop() as number, items.pop() as number];
        if (items.length > 0) this.replaceTop(lastPriority, last);
      } else if (priority < priorities[0]) this.replaceTop(priority, items[0]);
      else return items[0];
    }
    return -1;
  }

  private precedes(at: number, priority: number, item: number): boolean {
    const own = this.priorities[at];
    return own > priority || (own === priority && this.items[at] < item);
  }

  private replaceTop(priority: number, item: number): void {
    const { items, priorities } = this;
    let at = 0;
    for (let below = 1; below < items.length; below = 2 * at + 1) {
      if (below + 1 < items.length && this.precedes(below + 1, priorities[below], items[below]))
        below++;
      if (!this.precedes(below, priority, item)) break;
      items[at] = items[below];
      priorities[at] = priorities[below];
      at = below;
    }
    items[at] = item;
    priorities[at] = priority;
  }
}
