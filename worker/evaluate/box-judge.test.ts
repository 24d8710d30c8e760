import { expect, test } from 'vitest';
import { seeksSmallest } from '../../protocol/experiment/entrants.ts';
import { describeExperiment } from '../../protocol/experiment/words.ts';
import { Job } from '../compute/job.ts';
import { positions } from '../compute/order.ts';
import { openDataset } from '../curation.ts';
import { openShapes, RARE_SHAPE, shapes } from '../dataset/layouts/shapes.fixture.ts';
import { boxJudge } from './box-judge.ts';

const pictures = await shapes({ count: 40, test: 14 });
const curation = await openShapes('coco', pictures);
const namesIn = (rows) => [...rows].flatMap((row) => pictures[row].boxes.map(({ name }) => name));

test('a subset without the rare class fails its held-out boxes, and no others', async () => {
  const { edited, services } = curation.workspace;
  const context = { ...services, pool: edited.training, seed: 0, job: new Job() };
  const { judge } = await boxJudge(context, edited.split('test'), { learner: 'linear' });
  const measured = async (isKept) =>
    (await judge({ rows: positions(40).filter(isKept) }, 0)).values;
  const lacksRare = (row) => !namesIn([row]).includes(RARE_SHAPE);
  expect(await measured(() => true)).toMatchObject({
    boxBalanced: 100,
    boxes: namesIn(positions(40)).length,
  });
  expect(await measured(lacksRare)).toMatchObject({ boxBalanced: 75, boxWorstClass: 0 });
  expect(await measured((row) => row === 9)).toMatchObject({ boxAccuracy: 0, boxes: 0 });
});

test('no smallest subset is named from a classifier of crops', async () => {
  const request = { methods: ['random'], budgets: [{ boxes: 20 }], seeds: 1, learner: 'linear' };
  const { setting } = await curation.compare(request);
  expect([setting.measures[0], seeksSmallest(setting)]).toEqual(['boxBalanced', false]);
});

test('with one class it measures coverage, and says so', async () => {
  const alike = pictures
    .filter(({ boxes }) => boxes.length > 0)
    .map((own) => ({ ...own, boxes: own.boxes.map((box) => ({ ...box, name: 'disc' })) }));
  const single = await openShapes('voc', alike);
  const request = { methods: ['random'], budgets: [{ boxes: 6 }], seeds: 1 };
  const experiment = await single.experiment({ kind: 'compare', request });
  const valuesOf = (method) => experiment.trials.find((trial) => trial.method === method).values;
  expect(valuesOf('all').boxCoverage).toBe(100);
  expect(valuesOf('random')).toEqual({
    boxes: 6,
    boxCoverage: expect.toSatisfy((own) => own < 80),
  });
  expect(describeExperiment(experiment)).toMatch(/one class, so nothing was trained.*no detector/);
  await expect(single.compare({ ...request, corrupt: 10 })).rejects.toThrow(
    'That takes two classes',
  );
});

test("a trainer gets each trial's pictures and corrupted boxes, apart from the held-out ones", async () => {
  const [training, seen] = [pictures.slice(0, 20), []];
  const pictureBoxes = async (folder) => {
    const { dataset } = (await openDataset(folder, { threads: 0, cache: false })).workspace.edited;
    const [{ values }, { classNames, ofRow }] = [dataset.sources.columns[0], dataset.labels];
    return values.map((path, at) => [
      Number(/_(\d+)\./.exec(path)[1]),
      JSON.parse(classNames[ofRow[at]]),
    ]);
  };
  const train = async ({ rows, testRows, dataset, testDataset }) => {
    const [kept, held] = [await pictureBoxes(dataset), await pictureBoxes(testDataset)];
    const changed = kept.filter(([row, names]) => String(names) !== String(namesIn([row])));
    seen.push({
      rows: [...rows],
      kept: kept.map(([row]) => row),
      changed: changed.length,
      held,
      testRows,
    });
    return rows.length;
  };
  const request = { methods: ['random'], budgets: [{ count: 8 }], seeds: 1, corrupt: 50 };
  const yolo = await openShapes('yolo', training);
  const { trials } = await yolo.compare({ ...request, trainer: { train, holdOut: true } });
  const { corrupted } = trials.find(({ method }) => method === 'all').values;
  expect(Math.abs(corrupted - 50)).toBeLessThan(2);
  expect(seen.map(({ rows }) => rows.length).sort()).toEqual([16, 8]);
  for (const { rows, kept, changed, held, testRows } of seen) {
    expect([kept, changed > 0]).toEqual([rows, true]);
    expect(held).toEqual(Array.from(testRows, (row) => [row, namesIn([row])]));
  }
});
