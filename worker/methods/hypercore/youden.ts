import { countAtMost } from '../../compute/order.ts';

/** One class's distances from its sphere's centre, each list ascending. */
export interface Separation {
  inside: Float32Array;
  outside: Float32Array;
}

export interface Cut {
  truePositiveRate: number;
  falsePositiveRate: number;
  /** Youden's J with a cost: TPR - weight × FPR. */
  j: number;
}

export function cutAt({ inside, outside }: Separation, radius: number, costWeight: number): Cut {
  const truePositiveRate = countAtMost(inside, radius) / (inside.length || 1);
  const falsePositiveRate = countAtMost(outside, radius) / (outside.length || 1);
  return {
    truePositiveRate,
    falsePositiveRate,
    j: truePositiveRate - costWeight * falsePositiveRate,
  };
}

/** The in-class distance at which J is largest; the smallest of equals. */
export function youdenRadius({ inside, outside }: Separation, costWeight: number): number {
  let [best, bestRadius] = [-Infinity, 0];
  for (let members = 1, intruders = 0; members <= inside.length; members++) {
    const radius = inside[members - 1];
    while (intruders < outside.length && outside[intruders] <= radius) intruders++;
    // J times both counts, which is exact. Within a run of equal distances it only rises.
    const scaled = members * outside.length - costWeight * intruders * inside.length;
    if (scaled > best) [best, bestRadius] = [scaled, radius];
  }
  return bestRadius;
}
