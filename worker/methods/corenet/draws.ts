import type { Job } from '../../compute/job.ts';
import { rowOf, type Matrix } from '../../compute/matrix.ts';
import { Random, seedFor } from '../../compute/random.ts';
import { zerosLike } from '../../models/relu-chain.ts';
import type { Group } from './groups.ts';

/** With this many draws for each of its edges, a group is kept as it is. */
const EXACT_DRAWS_PER_EDGE = 32;

export function isExact({ inputs }: Group, draws: number): boolean {
  return draws >= EXACT_DRAWS_PER_EDGE * inputs.length;
}

/** How many distinct edges the draws are expected to hit: Σ 1 − (1 − q_j)^m. */
export function expectedEdges(group: Group, draws: number): number {
  const { chances } = group;
  if (isExact(group, draws)) return chances.length;
  let missed = 0;
  for (let at = 0; at < chances.length; at++) {
    // By squaring, which is several times quicker than Math.pow.
    let power = 1;
    for (let base = 1 - chances[at], rest = draws; rest > 0; rest >>>= 1, base *= base) {
      if (rest & 1) power *= base;
    }
    missed += power;
  }
  return chances.length - missed;
}

/** Vose's alias table: slot j stands for edge j with chance `own[j]`, or else for `other[j]`. */
function aliasTable(chances: Float64Array): { own: Float64Array; other: Int32Array } {
  const own = chances.map((chance) => chance * chances.length);
  const other = new Int32Array(chances.length).map((_, at) => at);
  const [short, over]: number[][] = [[], []];
  for (let at = 0; at < own.length; at++) (own[at] < 1 ? short : over).push(at);
  while (short.length > 0 && over.length > 0) {
    const [slot, donor] = [short.pop() as number, over[over.length - 1]];
    other[slot] = donor;
    own[donor] -= 1 - own[slot];
    if (own[donor] < 1) short.push(over.pop() as number);
  }
  return { own, other };
}

/**
 * Gives a function that draws with replacement and counts each edge's hits. From the same stream,
 * more draws extend fewer, so a larger budget keeps every edge that a smaller one does.
 */
export function drawerOf({ chances }: Group): (draws: number, random: Random) => Int32Array {
  const { own, other } = aliasTable(chances);
  return (draws, random) => {
    const counts = new Int32Array(chances.length);
    for (let draw = 0; draw < draws; draw++) {
      const point = random.next() * chances.length;
      const slot = Math.floor(point);
      counts[point - slot < own[slot] ? slot : other[slot]]++;
    }
    return counts;
  };
}

/** ŵ_j = w_j c_j / (m q_j), which leaves the neuron's sum unbiased. Both arrays are one neuron's. */
export function reweight(
  { inputs, chances }: Group,
  counts: ArrayLike<number>,
  draws: number,
  dense: Float32Array,
  sparse: Float32Array,
): void {
  for (let at = 0; at < inputs.length; at++) {
    if (counts[at] === 0) continue;
    sparse[inputs[at]] = (dense[inputs[at]] * counts[at]) / (draws * chances[at]);
  }
}

/** Gives a function from each group's draws and an attempt's number to that attempt's weights. */
export function samplerOf(
  dense: Matrix,
  groups: Group[],
  seed: number,
  job: Job,
): (draws: number[], attempt: number) => Matrix {
  const drawers = groups.map(drawerOf);
  return (draws, attempt) => {
    const sparse = zerosLike(dense);
    groups.forEach((group, at) => {
      job.throwIfCancelled();
      const [from, into] = [rowOf(dense, group.neuron), rowOf(sparse, group.neuron)];
      if (isExact(group, draws[at])) {
        for (const input of group.inputs) into[input] = from[input];
        return;
      }
      const random = new Random(seedFor(seed, group.neuron, group.sign, attempt));
      reweight(group, drawers[at](draws[at], random), draws[at], from, into);
    });
    return sparse;
  };
}
