import { expect, test } from 'vitest';
import { Random } from '../compute/random.ts';
import { open } from '../curation.fixture.ts';

test('close rows of a table are copies only if the same number was measured of them', async () => {
  const random = new Random(1);
  const rows = Array.from({ length: 300 }, (_, row) => [
    ...Array.from({ length: 6 }, () => random.normal()),
    100.5 + row,
  ]);
  const near = (row, price) => [...rows[row].slice(0, 6).map((value) => value + 0.002), price];
  rows.push(near(0, 100.5), near(1, 130.5), [...rows[2].slice(0, 6), 390.5]);
  const csv = ['width,depth,mass,age,shine,purity,target', ...rows].join('\n');
  const groupsUnder = async (options) => {
    const { duplicates } = await (await open({ 'gems.csv': csv }, options)).copies({});
    return duplicates.map((group) => group.rows.toSorted((a, b) => a - b).join()).sort();
  };
  expect(await groupsUnder({})).toEqual(['0,300', '2,302']);
  const unlabelled = { labelled: false, roles: [{ column: 'target', role: 'ignore' }] };
  expect(await groupsUnder(unlabelled)).toEqual(['0,300', '1,301', '2,302']);
});
