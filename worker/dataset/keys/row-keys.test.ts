import { expect, test } from 'vitest';
import { Job } from '../../compute/job.ts';
import { open } from '../../curation.fixture.ts';
import { keyText, rowKeysOf } from './row-keys.ts';

test('keys never change, since projects and exported files hold them', async () => {
  const keyOf = async (table) =>
    keyText(
      await rowKeysOf((await open({ 'a.csv': table })).workspace.edited.dataset, new Job()),
      0,
    );
  expect(await keyOf('x,y,label\n0.1,1700000001,a\n2.5,1700000002,b\n')).toMatchInlineSnapshot(
    `"kafaaeeaacaca3fa294cabe10"`,
  );
  expect(
    await keyOf('text,label\nwhere is my new card,a\nthe payment was sent twice,b\n'),
  ).toMatchInlineSnapshot(`"k68d784f7bf20485e94cabe10"`);
});

const numbered = (ids, values) =>
  open(
    {
      'a.csv': [
        'id,x,y',
        ...ids.map((id, at) => `${id},${values[at]}.5,${1_700_000_000 + values[at]}`),
      ].join('\n'),
    },
    {
      roles: [
        { column: 'id', role: 'id' },
        { column: 'x,y', role: 'features' },
      ],
    },
  );

test.each([
  [
    'ids follow a row whose cells change',
    [
      ['a', 'b', 'c'],
      [1, 2, 3],
    ],
    [
      ['c', 'b', 'a'],
      [3, 9, 1],
    ],
    [2, 1, 0],
  ],
  [
    'ids that were dealt out anew give way to content',
    [
      ['a', 'b', 'c'],
      [1, 2, 3],
    ],
    [
      ['a', 'b', 'c'],
      [3, 1, 2],
    ],
    [1, 2, 0],
  ],
  [
    'a count of the rows is no id',
    [
      [0, 1, 2],
      [1, 2, 3],
    ],
    [
      [0, 1, 2],
      [1, 2, 9],
    ],
    [0, 1, -1],
  ],
  [
    'repeats are told apart by their ids',
    [
      ['a', 'b', 'c'],
      [1, 1, 3],
    ],
    [
      ['b', 'c'],
      [1, 3],
    ],
    [-1, 0, 1],
  ],
])('%s', async (_, before, after, rows) => {
  const keys = await (await numbered(...before)).rowKeys();
  expect([...(await (await numbered(...after)).matchRows({ keys, remember: [] })).rows]).toEqual(
    rows,
  );
});
