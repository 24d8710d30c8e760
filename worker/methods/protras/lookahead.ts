import { floats, tensor, type Program, type Tensor } from '../../compute/device.ts';
import { gatherRows, sliceRows, spans, type Matrix } from '../../compute/matrix.ts';
import { squaredLengths } from '../../compute/nearest.ts';
import type { TaskContext } from '../../compute/task.ts';
import type { Groups } from './groups.ts';

/** More would mostly be wasted: a few dozen picks on, the groups are no longer the same. */
const MOST_GUESSES = 32;
const BLOCK_ROWS = 4096;
/** The oldest guesses are forgotten once the lists hold this many times all the rows. */
const MOST_LISTED = 64;

const products: Program<'products'> = {
  key: 'guess-products',
  build: (graph) => ({
    products: graph.input('rows').timesTransposed(graph.input('guesses'), graph.input('bias')),
  }),
};

/**
 * Finds the rows that a pick might take over. One pick against all rows is bound by memory, so the
 * likely next picks share a matrix product. Rows only ever get closer to their representatives, so
 * a guess's list stays good for later. A wrong guess costs time, and never changes a result.
 */
export class Lookahead {
  private readonly matrix: Matrix;
  private readonly groups: Groups;
  private readonly context: TaskContext;
  private readonly blocks: Tensor<Float32Array>[];
  /** Half of each row's squared length, less a bound on float32's rounding of a product. */
  private readonly halves: Float64Array;
  private readonly lists = new Map<number, Int32Array>();
  private readonly isGuessed: Uint8Array;
  private listed = 0;

  constructor(matrix: Matrix, groups: Groups, context: TaskContext) {
    this.matrix = matrix;
    this.groups = groups;
    this.context = context;
    this.isGuessed = new Uint8Array(matrix.rows);
    this.halves = new Float64Array(matrix.rows);
    const rounding = (matrix.columns + 4) * 2 ** -22;
    this.blocks = spans(matrix.rows, BLOCK_ROWS).map((span, at) => {
      context.job.throwIfCancelled();
      const block = sliceRows(matrix, span);
      squaredLengths(block).forEach((length, row) => {
        this.halves[at * BLOCK_ROWS + row] = ((1 - rounding) * length) / 2 - 1e-35;
      });
      return block;
    });
  }

  /** Ascending: every row that is closer to `pick` than to its representative, and some others. */
  async rowsNear(pick: number): Promise<Int32Array> {
    if (!this.isGuessed[pick]) {
      for (const oldest of this.lists.keys()) {
        if (this.listed <= MOST_LISTED * this.matrix.rows) break;
        this.take(oldest);
      }
      await this.list(this.guess(pick));
    }
    return this.take(pick);
  }

  private take(guess: number): Int32Array {
    const rows = this.lists.get(guess) as Int32Array;
    this.lists.delete(guess);
    this.isGuessed[guess] = 0;
    this.listed -= rows.length;
    return rows;
  }

  /** `pick`, and the far rows of crowded groups. Few at first, when each takes over many rows. */
  private guess(pick: number): Int32Array {
    const { members, burdens, distances } = this.groups;
    const count = Math.min(MOST_GUESSES - 1, members.length >> 1);
    const likely: { row: number; urgency: number }[] = [];
    let least = 0;
    for (let group = 0; group < members.length && count > 0; group++) {
      if (burdens[group] <= least) continue;
      for (const row of members[group]) {
        const urgency = distances[row] * members[group].length;
        if (urgency <= least || this.isGuessed[row] || row === pick) continue;
        likely.splice(likely.findLastIndex((each) => each.urgency >= urgency) + 1, 0, {
          row,
          urgency,
        });
        if (likely.length > count) likely.pop();
        if (likely.length === count) least = likely[count - 1].urgency;
      }
    }
    return Int32Array.of(pick, ...likely.map(({ row }) => row));
  }

  private async list(guessed: Int32Array): Promise<void> {
    const { device, job } = this.context;
    const guesses = gatherRows(this.matrix, guessed);
    const halves = Float32Array.from(guessed, (row) => -this.halves[row]);
    const bias = tensor(halves, guessed.length);
    const lists = Array.from(guessed, (): number[] => []);
    for (const [block, rows] of this.blocks.entries()) {
      job.throwIfCancelled();
      const closeness = floats((await device.run(products, { rows, guesses, bias })).products);
      this.listCloser(closeness, block * BLOCK_ROWS, lists);
    }
    lists.forEach((list, at) => {
      this.lists.set(guessed[at], new Int32Array(list));
      this.isGuessed[guessed[at]] = 1;
      this.listed += list.length;
    });
  }

  /** |x - g|² < d² is the same as x·g - |g|²/2 > |x|²/2 - d²/2. */
  private listCloser(closeness: Float32Array, firstRow: number, lists: number[][]): void {
    const [{ distances }, halves, count] = [this.groups, this.halves, lists.length];
    for (let row = firstRow, start = 0; start < closeness.length; row++, start += count) {
      const distance = distances[row];
      if (distance === 0) continue;
      const bar = halves[row] - (distance * distance) / 2;
      for (let at = 0; at < count; at++) if (closeness[start + at] > bar) lists[at].push(row);
    }
  }
}
