import { expect, test } from 'vitest';
import { rowEntropy } from './entropy.ts';
import { entropyFromCuts, randomEdges, treeOf, triangles } from './graph.fixture.ts';
import { limitHeight } from './height.ts';

const byTriangle = {
  parents: Int32Array.of(6, 6, 6, 7, 7, 7, 8, 8, -1),
  volumes: Float64Array.of(2, 2, 2.5, 2.5, 2, 2, 6.5, 6.5, 13),
  meetings: Int32Array.of(6, 6, 6, 8, 7, 7, 7),
};
const bridged = (inner, bridge) =>
  [inner, inner, bridge, bridge, inner, inner].map((value) => expect.closeTo(value, 5));
const shapleyValues = (edges, tree) =>
  Array.from(rowEntropy(edges, tree), (entropy, row) => {
    const degree = tree.volumes[row];
    return entropy - (degree * Math.log2(degree)) / tree.volumes.at(-1);
  });
const sum = (values) => values.reduce((total, value) => total + value);

test('the rows that bridge two triangles have the most entropy', () => {
  expect([...rowEntropy(triangles, byTriangle)]).toEqual(bridged(0.415452, 0.557777));
  expect(shapleyValues(triangles, byTriangle)).toEqual(bridged(0.261606, 0.30356));
  expect([...rowEntropy(triangles, treeOf(triangles))]).toEqual(bridged(0.361572, 0.557777));
});

test("the rows' Shapley values add up to the entropy of the graph", () => {
  expect(sum(shapleyValues(triangles, byTriangle))).toBeCloseTo(1.653544, 5);
  expect(entropyFromCuts(triangles, byTriangle)).toBeCloseTo(1.653544, 5);
  for (let seed = 0; seed < 5; seed++) {
    const edges = randomEdges(30, seed);
    for (const tree of [treeOf(edges), limitHeight(edges, treeOf(edges), 3)]) {
      expect(sum(shapleyValues(edges, tree))).toBeCloseTo(entropyFromCuts(edges, tree), 5);
    }
  }
});
