import type { Work } from '../../compute/compute.ts';
import { floats, tensor, type Program } from '../../compute/device.ts';
import { gatherRows, type Matrix } from '../../compute/matrix.ts';
import { squaredLengths } from '../../compute/nearest.ts';
import { joinRows } from '../../compute/order.ts';
import { columnMoments } from '../../compute/scaling.ts';
import { defineTask } from '../../compute/task.ts';

/** A group is covered in parts of at most this many rows, which bounds the kernel matrix. */
const PART_ROWS = 2048;
/** The parts take turns to give this many rows. */
const TURN_ROWS = 200;

/** exp(-|a - b|² / (2 × spread)), for rows already divided by √spread. */
const gaussianKernel: Program<'kernel' | 'totals'> = {
  key: 'auto-gaussian-kernel',
  build(graph) {
    const [rows, halves] = [graph.input('rows'), graph.input('halves')];
    const exponent = rows.timesTransposed(rows, halves).add(halves.reshape([-1, 1]));
    const kernel = exponent.atLeast(-30).map('Exp');
    return { kernel, totals: kernel.sum(1) };
  },
};

/** Kernel herding: each next row is the one most like the part, and least like those before it. */
const herd = defineTask(
  import.meta.url,
  'herd',
  async ({ features, part }: { features: Matrix; part: Int32Array }, { device }) => {
    const count = part.length;
    const { means, deviations } = columnMoments(features, part);
    const spread = deviations.reduce((sum, deviation) => sum + deviation ** 2, 0) / 2;
    if (count < 3 || spread === 0) return part;

    const rows = gatherRows(features, part);
    const scale = 1 / Math.sqrt(spread);
    for (let cell = 0; cell < rows.data.length;) {
      for (let column = 0; column < means.length; column++, cell++) {
        rows.data[cell] = (rows.data[cell] - means[column]) * scale;
      }
    }
    const halves = squaredLengths(rows).map((length) => -length / 2);
    const outputs = await device.run(gaussianKernel, { rows, halves: tensor(halves, count) });
    const kernel = floats(outputs.kernel);
    const typicality = floats(outputs.totals).map((total) => total / count);

    const covered = new Float64Array(count);
    let next = typicality.indexOf(Math.max(...typicality));
    return part.map((_, taken) => {
      const [chosen, share] = [next, 1 / (taken + 2)];
      typicality[chosen] = -Infinity;
      for (let at = 0, best = -Infinity; at < count; at++) {
        covered[at] += kernel[chosen * count + at];
        const need = typicality[at] - share * covered[at];
        if (need <= best) continue;
        best = need;
        next = at;
      }
      return part[chosen];
    });
  },
);

function partsOf(group: Int32Array): Int32Array[] {
  const count = Math.ceil(group.length / PART_ROWS);
  const edge = (at: number): number => Math.floor((at * group.length) / count);
  return Array.from({ length: count }, (_, at) => group.slice(edge(at), edge(at + 1)));
}

function inTurns(parts: Int32Array[]): Int32Array {
  const turns: Int32Array[] = [];
  for (let start = 0; start < PART_ROWS; start += TURN_ROWS) {
    for (const part of parts) turns.push(part.subarray(start, start + TURN_ROWS));
  }
  return joinRows(turns);
}

/** Reorders each group, which must come shuffled, so that every prefix stands for all of it. */
export async function coveringOrders(
  { compute, job }: Work,
  features: Matrix,
  groups: Int32Array[],
): Promise<Int32Array[]> {
  const parts = groups.map(partsOf);
  const inputs = parts.flat().map((part) => ({ features, part }));
  const herded = await compute.map(herd, inputs, job, 'Covering the rows');
  return parts.map((own) => inTurns(herded.splice(0, own.length)));
}
