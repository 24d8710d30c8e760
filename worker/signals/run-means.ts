/** Place by place, the mean of the runs that have a value there; NaN where none has. */
export function meanOverRuns(runs: ArrayLike<number>[]): Float32Array {
  const means = new Float32Array(runs[0].length);
  for (let at = 0; at < means.length; at++) {
    let [sum, count] = [0, 0];
    for (const values of runs) {
      if (Number.isNaN(values[at])) continue;
      sum += values[at];
      count++;
    }
    means[at] = sum / count;
  }
  return means;
}

/** The same for each of the named measures. */
export function meansOf<Name extends string>(
  runs: Record<Name, Float32Array>[],
  names: readonly Name[],
): Record<Name, Float32Array> {
  const means = names.map((name) => [name, meanOverRuns(runs.map((run) => run[name]))]);
  return Object.fromEntries(means);
}
