/**
 * The closest sequence to `values`, by least squares, that never falls. It pools adjacent
 * violators. Values with equal `keys`, which must be in order, come out equal.
 */
export function isotonic(values: ArrayLike<number>, keys: ArrayLike<number>): Float32Array {
  const blocks: { sum: number; size: number }[] = [];
  for (let at = 0; at < values.length;) {
    const [block, key] = [{ sum: 0, size: 0 }, keys[at]];
    do {
      block.sum += values[at++];
      block.size++;
    } while (keys[at] === key);
    for (let last = blocks.at(-1); last; last = blocks.at(-1)) {
      if (last.sum * block.size < block.sum * last.size) break;
      block.sum += last.sum;
      block.size += last.size;
      blocks.pop();
    }
    blocks.push(block);
  }
  const fitted = new Float32Array(values.length);
  let start = 0;
  for (const { sum, size } of blocks) fitted.fill(sum / size, start, (start += size));
  return fitted;
}
