import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { npyOf, open } from '../../curation.fixture.ts';
import { el2nEpochOf } from './dynamics.ts';
import { partName, scratchPath, writeRecording } from './recording.fixture.ts';
import {
  arrayFile,
  openLabelled,
  PROBABILITIES,
  range,
  scoresOf,
  worked,
} from './worked.fixture.ts';

/** Recordings hold half precision. */
const near = (values: number[]) =>
  values.map((value) => (Number.isNaN(value) ? NaN : expect.closeTo(value, 2)));
const byEpoch = (valueOf) => range(3).map((epoch) => range(3).map((row) => valueOf(epoch, row)));

const EXPECTED = {
  el2n: near([1.06771, 0.92736, 0.24495]),
  forgetting: [1, 3, 0],
  aum: near([0.50661, -0.69315, 2.07944]),
  confidence: near([0.5, 0.3, 0.8]),
  variability: near([0.24495, 0, 0]),
  correctness: near([2 / 3, 0, 1]),
  loss: near([0.84191, 1.20397, 0.22314]),
};

describe('the scores are those of the papers', () => {
  test.each(
    Object.entries({
      'a folder': () => writeRecording(worked),
      'its recording.json': () => join(writeRecording(worked), 'recording.json'),
      'two processes and small parts': () =>
        writeRecording({ ...worked, processes: 2, partRows: 1 }),
      'shifted logits': () =>
        arrayFile(byEpoch((epoch, row) => worked.logits(epoch, row).map((each) => each + 7))),
      probabilities: () => arrayFile(byEpoch((epoch, row) => PROBABILITIES[row][epoch])),
    }),
  )('from %s', async (_, pathOf) => {
    const found = await scoresOf(await openLabelled([0, 1, 2]), pathOf());
    expect(found).toMatchObject({
      ...EXPECTED,
      epochs: [0, 1, 2],
      warnings: [],
      hasEmbeddings: false,
    });
  });
});

test('EL2N is taken a fifth of the way through, but neither in the first epoch nor after the 20th', () => {
  expect([1, 2, 5, 20, 200].map((count) => el2nEpochOf(range(count)))).toEqual([0, 1, 1, 3, 19]);
  expect(el2nEpochOf([0, 10, 20, 30, 39])).toBe(10);
});

test('a margin is not cut off where the probability would round to 0', async () => {
  const path = arrayFile([
    [
      [40, 0],
      [30, 0],
    ],
  ]);
  expect((await scoresOf(await openLabelled([0, 1]), path)).aum).toEqual([40, -30]);
});

test('a lone logit is that of the second class', async () => {
  const path = arrayFile([[[-2], [3]]]);
  expect((await scoresOf(await openLabelled(['no', 'yes']), path)).aum).toEqual(near([2, 3]));
});

test('several runs are averaged, each row over the runs that have it', async () => {
  const [folder, curation] = [scratchPath('seeds'), await openLabelled([0, 1, 2])];
  writeRecording(worked, join(folder, 'a'));
  writeRecording(
    { ...worked, epochs: 2, logits: () => [0, 0, 0], order: () => [0] },
    join(folder, 'b'),
  );
  expect(await scoresOf(curation, folder)).toMatchObject({
    source: 'the 2 recorded runs in "seeds" (2 to 3 epochs)',
    confidence: near([(0.5 + 1 / 3) / 2, 0.3, 0.8]),
    forgetting: [1.5, 3, 0],
  });
  const stacked = arrayFile([byEpoch(worked.logits), byEpoch(() => [1, 1, 1])]);
  expect((await scoresOf(curation, stacked)).aum).toEqual(near([0.2533, -0.34657, 1.03972]));
});

test('of a repeated row the last counts, unless its logits were not finite', async () => {
  const logged = [
    [3, 0],
    [1, 0],
    [0, 2],
    [NaN, NaN],
  ];
  const plan = { rows: 2, epochs: 1, order: () => [0, 0, 1, 1] };
  for (const partRows of [1, 4]) {
    let at = 0;
    const path = writeRecording({ ...plan, partRows, logits: () => logged[at++] });
    const curation = await openLabelled([0, 1]);
    expect((await scoresOf(curation, path)).aum).toEqual(near([1, 2]));
    expect((await curation.rowDynamics({ path, row: 0 }))?.confidence).toEqual(near([0.73106]));
  }
});

test('a row that an epoch lacks is averaged over the others, and takes EL2N from the nearest', async () => {
  const order = (epoch) => (epoch === 1 ? [1, 2] : [0, 1, 2]);
  const [curation, path] = [await openLabelled([0, 1, 2]), writeRecording({ ...worked, order })];
  const { el2n, confidence, forgetting } = await scoresOf(curation, path);
  expect([el2n[0], confidence[0], forgetting[0]]).toEqual(near([0.61237, 0.65, 0]));
  expect((await curation.rowDynamics({ path, row: 0 }))?.confidence).toEqual(near([0.5, NaN, 0.8]));
});

test('an incomplete last epoch is left out, as are the epochs of an array that were never filled', async () => {
  const curation = await openLabelled([0, 1, 2]);
  const logits = (epoch, row) => worked.logits(epoch % 3, row);
  const killed = writeRecording({
    ...worked,
    epochs: 4,
    logits,
    order: (epoch) => (epoch < 3 ? [0, 1, 2] : [1]),
  });
  expect(await scoresOf(curation, killed)).toMatchObject({
    ...EXPECTED,
    source: 'the recorded run "run" (3 epochs)',
    warnings: ['run: epoch 3 is incomplete, with 1 of the usual 3 rows, and is left out.'],
  });
  const unfilled = [byEpoch(() => [0, 0, 0])[0], byEpoch(() => [NaN, NaN, NaN])[0]];
  expect(
    await scoresOf(curation, arrayFile([...byEpoch(worked.logits), ...unfilled])),
  ).toMatchObject(EXPECTED);
});

test('rows that were never recorded have no score, and a missing rank is named', async () => {
  const path = writeRecording({ ...worked, processes: 2, order: () => [0, 1, 2] });
  for (const epoch of range(3)) rmSync(join(path, partName(epoch, 1)));
  const curation = await openLabelled([0, 1, 2]);
  const { forgetting, el2n, warnings } = await scoresOf(curation, path);
  expect([forgetting, el2n[1]]).toEqual([[1, NaN, 0], NaN]);
  expect(warnings).toEqual([
    expect.stringContaining('only 1 of its 2 processes (rank 0)'),
    expect.stringContaining('no score to 1 of 3 rows, such as row 1'),
  ]);
  expect(await curation.rowDynamics({ path, row: 1 })).toBeNull();
});

test('one epoch gives scores, and says what it cannot', async () => {
  const found = await scoresOf(
    await openLabelled([0, 1, 2]),
    writeRecording({ ...worked, epochs: 1 }),
  );
  expect(found).toMatchObject({
    variability: near([0, 0, 0]),
    warnings: [expect.stringContaining('one epoch')],
  });
});

describe('losses alone', () => {
  const losses = (epoch, row) =>
    -Math.log(PROBABILITIES[row][epoch][row]) - 0.01 * Number(epoch === 0 && row === 0);
  test.each(
    Object.entries({
      'a folder': () => writeRecording({ rows: 3, epochs: 3, losses }),
      'an array': () => arrayFile(byEpoch(losses), 'losses.npy'),
    }),
  )('are taken as cross-entropy, also without labels, from %s', async (_, pathOf) => {
    const found = await scoresOf(
      await open({
        'x.npy': npyOf([
          [0, 1],
          [1, 0],
          [2, 2],
        ]),
      }),
      pathOf(),
    );
    expect(found).toMatchObject({
      source: expect.stringContaining('(3 epochs of losses)'),
      confidence: EXPECTED.confidence,
      el2n: near([0.8, 0.7, 0.2].map((error) => Math.SQRT2 * error)),
      aum: near([0.0067, Math.log(3 / 7), Math.log(4)]),
      forgetting: [1, 3, 0],
      warnings: [expect.stringContaining('taken as cross-entropy')],
    });
  });

  test('that rise are questioned, and negative ones refused', async () => {
    const curation = await openLabelled([0, 1, 2]);
    const rising = await scoresOf(curation, arrayFile(byEpoch((epoch) => 0.2 * (epoch + 1))));
    expect(rising.warnings[1]).toContain('If these are probabilities');
    await expect(scoresOf(curation, arrayFile(byEpoch(() => -1)))).rejects.toThrow(
      'mostly negative',
    );
  });
});

test('a top-k recording without labels shares the rest among the classes that it left out', async () => {
  const logits = () => [0.5, 0.3, 0.15, 0.05].map(Math.log);
  const path = writeRecording({ rows: 4, epochs: 1, logits, topK: 2 });
  const { confidence, aum, el2n } = await scoresOf(await openLabelled([0, 1, 2, 3]), path);
  expect(confidence).toEqual(near([0.5, 0.3, 0.1, 0.1]));
  expect(aum[2]).toBeCloseTo(Math.log(0.1 / 0.5), 2);
  expect([el2n[0], el2n[2]]).toEqual(
    near([Math.hypot(0.5, 0.3, 0.1, 0.1), Math.hypot(0.5, 0.3, 0.9, 0.1)]),
  );
});

test("unlabelled rows are held against the recorded label, or else the model's last prediction", async () => {
  const curation = await open({
    'x.npy': npyOf([
      [0, 1],
      [1, 0],
      [2, 2],
    ]),
  });
  expect(await scoresOf(curation, writeRecording({ ...worked, labels: [0, 1, 2] }))).toMatchObject(
    EXPECTED,
  );
  expect(await scoresOf(curation, writeRecording(worked))).toMatchObject({
    confidence: near([0.5, 0.6, 0.8]),
    warnings: [expect.stringContaining('3 of its rows have no label')],
  });
});

test("a row's curves have its label, its rival and its losses", async () => {
  const curation = await openLabelled(['ant', 'bee', 'cow']);
  const path = writeRecording({
    ...worked,
    epochs: [0, 1, 2],
    losses: (epoch) => epoch,
    embeddings: () => [1, 2],
  });
  expect(await curation.rowDynamics({ path, row: 0 })).toEqual({
    epochs: [0, 1, 2],
    confidence: near([0.5, 0.2, 0.8]),
    rival: { label: 1, probabilities: near([0.25, 0.7, 0.1]) },
    losses: [0, 1, 2],
  });
  expect(await scoresOf(curation, path)).toMatchObject({ loss: [1, 1, 1], hasEmbeddings: true });
  curation.edit({ edit: { drop: [0] } });
  expect(await curation.rowDynamics({ path, row: 0 })).toBeNull();
  expect(await curation.rowDynamics({ path, row: 99 })).toBeNull();
});
