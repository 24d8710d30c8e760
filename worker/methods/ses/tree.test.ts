import { expect, test } from 'vitest';
import {
  edgesFrom,
  entropyFromCuts,
  randomEdges,
  rowsUnder,
  treeOf,
  triangles,
} from './graph.fixture.ts';

test('two triangles are built up one after the other', () => {
  const tree = treeOf(triangles);
  const communities = rowsUnder(tree, 6).slice(6, 10);
  expect(communities.map((rows) => rows.join(''))).toEqual(['01', '012', '45', '345']);
  expect(entropyFromCuts(triangles, tree)).toBeCloseTo(1.438024, 5);
});

test('unlinked communities stay under the root', () => {
  const { parents } = treeOf(
    edgesFrom(5, [
      [0, 1, 1],
      [2, 3, 1],
    ]),
  );
  expect([...parents]).toEqual([5, 5, 6, 6, 7, 7, 7, -1]);
});

test.each([1, 2, 3])('each merge is the best of all pairs (graph %i)', (seed) => {
  const edges = randomEdges(25, seed);
  const tree = treeOf(edges);
  const { parents, volumes } = tree;
  const under = rowsUnder(tree, 25);
  const gain = (one, other) => {
    const links = (a, b) => under[one].includes(a) && under[other].includes(b);
    const between = edges.weights.filter(
      (_, at) => links(edges.low[at], edges.high[at]) || links(edges.high[at], edges.low[at]),
    );
    const weight = between.reduce((sum, each) => sum + each, 0);
    return weight * Math.log2(volumes.at(-1) / (volumes[one] + volumes[other]));
  };
  for (let node = 25; node < parents.length - 1; node++) {
    const tops = [...parents.keys()].filter((top) => top < node && parents[top] >= node);
    const gains = tops.flatMap((one, at) => tops.slice(at + 1).map((other) => gain(one, other)));
    expect(gain(parents.indexOf(node), parents.lastIndexOf(node))).toBeCloseTo(
      Math.max(...gains),
      9,
    );
  }
});
