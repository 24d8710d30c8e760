import { describe, expect, test } from 'vitest';
import { rankingAt, smallestWithin, standingsOf } from '../../protocol/experiment/standings.ts';
import { describeExperiment, describeSmallest } from '../../protocol/experiment/words.ts';
import { openTask, prices, tagged, TAGS } from '../tasks.fixture.ts';

const request = { methods: ['kcenter'], budgets: [{ percent: 25 }], seeds: 2 };
const valuesOf = ({ trials }, method) => trials.find((each) => each.method === method).values;
const keptBy = ({ trials }) => trials.map(({ kept }) => kept);

describe('a regression', () => {
  test('is compared by R², RMSE and MAE, in the unit of its values', async () => {
    const data = prices();
    const small = { ...data, labels: data.labels.map((price) => price / 1e6) };
    const [usual, tiny] = await Promise.all(
      [data, small].map(async (own) => (await openTask('regression', own)).compare(request)),
    );
    expect(usual.setting.measures).toEqual(['r2', 'rmse', 'mae']);
    const { r2, rmse, mae } = valuesOf(usual, 'all');
    expect(r2).toBeGreaterThan(0.9);
    expect(r2).toBeCloseTo(1 - (rmse / usual.setting.labelSpread) ** 2, 6);
    expect(mae).toBeLessThan(rmse);
    expect((1e6 * valuesOf(tiny, 'all').mae) / mae).toBeCloseTo(1, 1);
    expect(describeExperiment(usual)).not.toMatch(/accura|class/i);

    // A point of R² is a hundredth, and not the whole range.
    const standings = standingsOf(usual);
    const lower = standings.map((each) =>
      each.method === 'all' ? each : { ...each, values: { r2: { mean: r2 - 0.05 } } },
    );
    expect(smallestWithin(lower, 1, 'r2', usual.setting)).toBeUndefined();
    expect(describeSmallest(lower, 6, 'r2', usual.setting)).toContain(
      'within 6 points (0.06 in R²)',
    );
  });

  test('gives no verdict on a gap that the choice of held-out rows could explain', async () => {
    const { setting, trials } = await (await openTask('regression', prices())).compare(request);
    const verdictAt = (errors) => {
      const made = trials.map((trial) => ({
        ...trial,
        values: { r2: trial.method === 'kcenter' ? 0.5 + errors * 0.01 : 0.5 },
        heldOutErrors: { r2: 0.01 },
      }));
      const standings = standingsOf({ setting, trials: made });
      return rankingAt(standings, '25%', 'r2', setting)[0].against.random.verdict;
    };
    expect([verdictAt(1), verdictAt(3)]).toEqual(['unclear', 'beats']);
    for (const { heldOutErrors } of trials) expect(heldOutErrors.r2).toBeGreaterThan(0);
  });
});

describe.each([
  ['regression', prices(), 'r2', 1e6],
  ['multi-label', tagged(), 'map', ['rare']],
])('for %s', (task, data, measure, otherLabel) => {
  test('no held-out label changes what a method keeps', async () => {
    const before = await (await openTask(task, data)).compare(request);
    const everything = { methods: [], budgets: [{ percent: 100 }], seeds: 1 };
    const shown = new Set((await (await openTask(task, data)).compare(everything)).trials[0].kept);
    const labels = data.labels.map((label, row) =>
      shown.has(row) || row % 2 ? label : otherLabel,
    );
    const after = await (await openTask(task, { ...data, labels })).compare(request);
    expect(keptBy(after)).toEqual(keptBy(before));
    expect(valuesOf(after, 'all')[measure]).toBeLessThan(valuesOf(before, 'all')[measure]);
  });

  test('the stress test corrupts the share asked for, which costs quality', async () => {
    const curation = await openTask(task, data);
    const once = { ...request, seeds: 1 };
    const [clean, stressed] = [
      await curation.compare(once),
      await curation.compare({ ...once, corrupt: 40 }),
    ];
    expect(stressed.setting.corruptedRows).toBe(128);
    expect(valuesOf(stressed, 'all').corrupted).toBe(40);
    expect(valuesOf(stressed, 'all')[measure]).toBeLessThan(valuesOf(clean, 'all')[measure]);
  });

  test('a simulation and the learning curve use its measure', async () => {
    const curation = await openTask(task, data);
    const asked = { methods: [], batch: 60, rounds: 2, seeds: 1 };
    const { setting, trials } = await curation.experiment({ kind: 'simulate', request: asked });
    expect(setting.measures[1]).toBe(measure);
    expect(trials[0].values[measure]).toBe(trials[0].curve[1].value);
    const curve = await curation.learningCurve({});
    expect(curve.measure).toBe(measure);
    expect(curve.points[0].accuracy).toBeGreaterThan(0.85);
    expect(curve.points[0].accuracy).toBeLessThanOrEqual(1);
  });

  test("the curator's trainer is given the labels themselves", async () => {
    const seen = [];
    const trainer = (trial) => seen.push(trial);
    await (await openTask(task, data)).compare({ ...request, seeds: 1, trainer });
    const { rows, labels, classes } = seen[0];
    expect(classes).toEqual(task === 'regression' ? null : TAGS.toSorted());
    const expected = [...rows].flatMap(
      (row) => classes?.map((tag) => Number(data.labels[row].includes(tag))) ?? data.labels[row],
    );
    expect([...labels]).toEqual(expected);
  });
});
