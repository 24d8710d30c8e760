/** One class's rows and a sample of the others, as distances from its sphere's centre. */
export interface ClassDistances {
  label: number;
  name: string;
  /** As CSS. */
  colour: string;
  /** Source rows, nearest the centre first. */
  rows: Int32Array;
  /** Ascending, in step with `rows`. */
  inside: Float32Array;
  /** Ascending. */
  outside: Float32Array;
  /** How far the pictures reach: past nearly all of the class, and well into the others. */
  reach: number;
}

export function classDistances(
  { label, name, colour }: Pick<ClassDistances, 'label' | 'name' | 'colour'>,
  labels: Int32Array,
  distances: Float32Array,
  outside: Float32Array,
): ClassDistances {
  const members: number[] = [];
  for (let row = 0; row < labels.length; row++) {
    if (labels[row] === label && !Number.isNaN(distances[row])) members.push(row);
  }
  const rows = Int32Array.from(members.sort((a, b) => distances[a] - distances[b] || a - b));
  const inside = Float32Array.from(rows, (row) => distances[row]);
  const quantile = (values: Float32Array, share: number): number =>
    values[Math.floor(share * (values.length - 1))] ?? 0;
  const reach = 1.1 * Math.max(quantile(inside, 0.99), quantile(outside, 0.6)) || 1;
  return { label, name, colour, rows, inside, outside, reach };
}

/** The share of the ascending values that is within each of `steps` + 1 radii from 0 to `reach`. */
export function sharesWithin(values: Float32Array, reach: number, steps: number): number[] {
  let count = 0;
  return Array.from({ length: steps + 1 }, (_, step) => {
    while (count < values.length && values[count] <= (reach * step) / steps) count++;
    return count / (values.length || 1);
  });
}
