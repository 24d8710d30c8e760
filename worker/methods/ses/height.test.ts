import { expect, test } from 'vitest';
import { entropyFromCuts, rowsUnder, treeOf, triangles } from './graph.fixture.ts';
import { limitHeight } from './height.ts';

test('a height of 2 leaves one community for each triangle', () => {
  const tree = limitHeight(triangles, treeOf(triangles), 2);
  const communities = rowsUnder(tree, 6).filter((rows) => rows.length > 1);
  expect(communities.map((rows) => rows.join(''))).toEqual(['012', '345', '012345']);
  expect(entropyFromCuts(triangles, tree)).toBeCloseTo(1.653544, 5);
});

test('a tree that is low enough is left as it is', () => {
  expect(limitHeight(triangles, treeOf(triangles), 4)).toEqual(treeOf(triangles));
});
