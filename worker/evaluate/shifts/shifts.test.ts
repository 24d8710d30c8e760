import { expect, test } from 'vitest';
import { Random } from '../../compute/random.ts';
import { blobs, open } from '../../curation.fixture.ts';

const COUNT = 2000;

/** `region` has a rare value, `shop` has 400 that say nothing, and a tenth of `age` is missing. */
function shops() {
  const [{ rows, labels }, random] = [blobs({ count: COUNT, width: 4 }), new Random(2)];
  const lines = rows.map((values, row) => {
    const region = row < 12 ? 'island' : row % 5 === 0 ? 'north' : 'south';
    const age = row < 12 ? 5 : row % 10 === 3 ? '' : 20 + random.below(60);
    return [`r${row}`, ...values, labels[row], region, `s${random.below(400)}`, age].join();
  });
  return { 'shops.csv': `id,e0,e1,e2,e3,label,region,shop,age\n${lines.join('\n')}\n` };
}

const curation = await open(shops());
const where = (condition) => ({ kind: 'filter', parameters: { where: condition } });
const cleaned = (...steps) => curation.shifts({ run: { method: 'none', steps } });
const named = ({ shifts }, name) => shifts.find((shift) => shift.name === name);

test('a random subset shifts nothing beyond chance, however many values a column has', async () => {
  for (let seed = 0; seed < 10; seed++) {
    const found = await curation.shifts({
      run: { method: 'random', budget: { count: 200 }, seed },
    });
    expect(found.shifts.filter(({ isBeyondChance }) => isBeyondChance)).toEqual([]);
    expect(named(found, 'shop').distance).toBeGreaterThan(0.4);
    expect(found.warnings.join()).not.toMatch(/shop|cluster|age/);
  }
});

test('a small real shift outranks a large one that is chance, and ids are no column', async () => {
  const steps = [where("region != 'north' or e3 > 1")];
  const found = await curation.shifts({ run: { steps, method: 'random', budget: { count: 300 } } });
  expect(found).toMatchObject({ all: COUNT, kept: 300 });
  expect(found.shifts[0]).toMatchObject({ name: 'region', isBeyondChance: true });
  expect(found.shifts[0].distance).toBeLessThan(named(found, 'shop').distance);
  expect(found.shifts.map(({ name }) => name).sort()).toEqual(
    ['Classes', 'Clusters', 'age', 'region', 'shop'].sort(),
  );
});

test('a slice that goes as a side effect is warned of, with its cause', async () => {
  const found = await cleaned(where('age > 10'));
  expect(found.warnings).toEqual([
    'No kept row has region "island". Its 12 rows were lost, mainly to the step "Filter: age > 10".',
  ]);
  expect(named(found, 'age').vanished).toMatchObject([
    { name: '(missing)', all: 199, isAlarming: false },
  ]);
});

test('what the curator asked to drop is listed, and raises no alarm', async () => {
  for (const condition of ["region != 'island'", 'label != 2']) {
    const found = await cleaned(where(condition));
    expect(found.shifts.some(({ vanishedCount }) => vanishedCount > 0)).toBe(true);
    expect(found.warnings).toEqual([]);
  }
});

test('a rare value that the method loses is warned of, and so is a class', async () => {
  const { warnings } = await curation.shifts({ run: { method: 'random', budget: { count: 3 } } });
  expect(warnings[0]).toMatch(/^No kept row is of the class "\d"\. Its 500 rows were lost/);
});

test('clusters are named after their classes, and keeping all shifts nothing', async () => {
  const found = await cleaned();
  expect(named(found, 'Clusters').slices[0].name).toMatch(/^\d+ \(mostly \d\)$/);
  expect(found.shifts.map(({ distance, isBeyondChance }) => [distance, isBeyondChance])).toEqual(
    found.shifts.map(() => [0, false]),
  );
});

test('classes are counted under the labels that steps corrected', async () => {
  const { rows, labels } = blobs({ noise: 0.15 });
  const lines = rows.map((values, row) => [...values, labels[row]].join());
  const noisy = await open({ 'x.csv': `a,b,c,d,e,f,g,h,label\n${lines.join('\n')}\n` });
  const steps = [{ kind: 'wrong-labels', parameters: { action: 'correct' } }];
  const run = { steps, method: 'random', budget: { count: 100 } };
  const [{ kept, funnel }, found] = [await noisy.select(run), await noisy.shifts({ run })];
  const [{ corrected, correctedTo }] = funnel.steps;
  corrected.forEach((row, at) => (labels[row] = correctedTo[at]));
  expect(corrected.length).toBeGreaterThan(30);
  for (const { name, all, kept: count } of named(found, 'Classes').slices) {
    expect(all).toBe(labels.filter((label) => label === Number(name)).length);
    expect(count).toBe(kept.filter((row) => labels[row] === Number(name)).length);
  }
});

test('texts are cut by their length, and need no embedding', async () => {
  const lines = Array.from({ length: 300 }, (_, row) =>
    JSON.stringify({ text: `note ${row} ${'word '.repeat(5 + (row % 40))}` }),
  );
  const texts = await open({ 'notes.jsonl': lines.join('\n') }, { embedText: false });
  const found = await texts.shifts({ run: { method: 'none', steps: [where('words > 30')] } });
  expect(found.shifts).toMatchObject([{ kind: 'measure', name: 'Words', isBeyondChance: true }]);
  expect(found.warnings).toEqual([]);
});
