const single = new Float32Array(1);
const singleBits = new Int32Array(single.buffer);

/**
 * Two lanes of MurmurHash3's mixing, for 64 bits. Projects and exported files hold these hashes, so
 * they must never change.
 */
export class Hasher {
  private first = 0;
  private second = 0;

  reset(): this {
    [this.first, this.second] = [0x243f6a88, 0x13198a2e];
    return this;
  }

  word(word: number): void {
    const mixed = Math.imul(word, 0xcc9e2d51);
    const first = this.first ^ Math.imul((mixed << 15) | (mixed >>> 17), 0x1b873593);
    const second = Math.imul(this.second ^ word, 0x85ebca6b);
    this.first = (Math.imul((first << 13) | (first >>> 19), 5) + 0xe6546b64) | 0;
    this.second = ((second ^ (second >>> 15)) + this.first) | 0;
  }

  /** Fractions count to float32's precision, so that saving a table again does not change them. */
  number(value: number): void {
    single[0] = value + 0;
    this.word(Number.isNaN(value) ? -1 : singleBits[0]);
    if (single[0] !== value && Number.isSafeInteger(value)) this.word(value - single[0]);
  }

  text(text: string): void {
    for (let at = 0; at < text.length; at++) this.word(text.charCodeAt(at));
    this.word(~text.length);
  }

  /** The low or the high 32 bits. */
  digest(half: 0 | 1): number {
    let hash = half === 0 ? this.first : this.second;
    hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
    hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
    return (hash ^ (hash >>> 16)) >>> 0;
  }
}
