/** A 32-bit mixing function (Wellons' lowbias32): close inputs give unrelated outputs. */
export function scramble(value: number): number {
  value = Math.imul(value ^ (value >>> 16), 0x7feb352d);
  value = Math.imul(value ^ (value >>> 15), 0x846ca68b);
  return (value ^ (value >>> 16)) >>> 0;
}

/** A seed for one named use, so that uses of the curator's one seed never share a stream. */
export function seedFor(seed: number, ...uses: (string | number)[]): number {
  let mixed = scramble(seed + 1);
  for (const character of uses.join('/')) mixed = scramble(mixed ^ character.charCodeAt(0));
  return mixed;
}

/** Seeded random numbers that are the same on every platform. */
export class Random {
  private state: number;

  constructor(seed: number) {
    this.state = scramble(seed) | 0;
  }

  /** Uniform in [0, 1). */
  next(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    return scramble(this.state) / 2 ** 32;
  }

  /** A whole number in [0, limit). */
  below(limit: number): number {
    return Math.floor(this.next() * limit);
  }

  normal(): number {
    return Math.sqrt(-2 * Math.log(1 - this.next())) * Math.cos(2 * Math.PI * this.next());
  }

  /** Shuffles in place. */
  shuffle<Items extends { length: number; [index: number]: unknown }>(items: Items): Items {
    for (let last = items.length - 1; last > 0; last--) {
      const other = this.below(last + 1);
      const held = items[last];
      items[last] = items[other];
      items[other] = held;
    }
    return items;
  }

  /** Up to `count` of `rows` without replacement, in their original order. */
  sample(rows: Int32Array, count: number): Int32Array {
    const drawn = new Int32Array(Math.min(count, rows.length));
    for (let seen = 0, taken = 0; taken < drawn.length; seen++) {
      if (this.next() * (rows.length - seen) < drawn.length - taken) drawn[taken++] = rows[seen];
    }
    return drawn;
  }
}
