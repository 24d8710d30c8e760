import { encodeNpy } from '../../formats/npy-write.ts';
import { openRows, writeFiles } from '../../curation.fixture.ts';

/** By row and epoch. Row 0 is learned, forgotten and learned again; row 1 never; row 2 at once. */
export const PROBABILITIES = [
  [
    [0.5, 0.25, 0.25],
    [0.2, 0.7, 0.1],
    [0.8, 0.1, 0.1],
  ],
  [
    [0.6, 0.3, 0.1],
    [0.6, 0.3, 0.1],
    [0.6, 0.3, 0.1],
  ],
  [
    [0.1, 0.1, 0.8],
    [0.1, 0.1, 0.8],
    [0.1, 0.1, 0.8],
  ],
];

export const worked = {
  rows: 3,
  epochs: 3,
  logits: (epoch: number, row: number) => PROBABILITIES[row][epoch].map(Math.log),
};

/** The features play no part. */
export function openLabelled(labels: (string | number)[]) {
  return openRows(
    labels.map((_, row) => [row % 7, row % 5]),
    labels,
  );
}

/** The operation's scores, under short names. */
export async function scoresOf(curation, path: string) {
  const { scores, ...rest } = await curation.dynamics({ path });
  const [el2n, forgetting, aum, confidence, variability, loss, correctness] = scores.map(
    ({ values }) => [...values],
  );
  return { ...rest, el2n, forgetting, aum, confidence, variability, loss, correctness };
}

/** A nested list as a `.npy` file. */
export function arrayFile(nested: unknown[], name = 'logits.npy'): string {
  const shape: number[] = [];
  for (let level: unknown = nested; Array.isArray(level); level = level[0])
    shape.push(level.length);
  return writeFiles({ [name]: encodeNpy(Float32Array.from(nested.flat(3) as number[]), shape) })[0];
}

export function range(length: number): number[] {
  return [...Array(length).keys()];
}
