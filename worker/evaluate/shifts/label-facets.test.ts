import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  describeFigures,
  formatFigure,
  withStepLabels,
} from '../../../protocol/steps/kept-labels.ts';
import { emptyFolder } from '../../export/subset/exportable.fixture.ts';
import { openTask, prices, tagged, TAGS } from '../../tasks.fixture.ts';

const keeping = (where) => ({ method: 'none', steps: [{ kind: 'filter', parameters: { where } }] });

test('each label is counted in every row that has it, not only where it is the rarest', async () => {
  const data = tagged();
  const curation = await openTask('multi-label', data);
  const run = keeping("label != 'rare'");
  const { shifts, figures, warnings } = await curation.shifts({ run });
  const count = (tag, sets) => sets.filter((set) => set.includes(tag)).length;
  const kept = data.labels.filter((set) => !set.includes('rare'));
  const wanted = TAGS.map((name) => ({
    name,
    all: count(name, data.labels),
    kept: count(name, kept),
  }));
  const labels = shifts.find(({ kind }) => kind === 'label');
  expect(labels.slices).toEqual(expect.arrayContaining(wanted));
  expect(labels).toMatchObject({ isBeyondChance: true, vanished: [{ name: 'rare' }] });
  expect(figures).toEqual(wanted.toSorted((a, b) => a.all - b.all));
  expect(warnings).toEqual([]);

  const few = await curation.shifts({ run: { method: 'random', budget: { count: 3 } } });
  expect(few.warnings[0]).toMatch(/^No kept row has the labels? .*"rare"/);

  const path = join(emptyFolder(), 'card.html');
  await curation.exportCard({ run, path });
  expect(readFileSync(path, 'utf8')).toMatch(/Rows with each label.*Any of 4 labels in label/s);
});

test('a number is told by its ranges and quantiles, and never as classes', async () => {
  const data = prices({ count: 101 });
  const sorted = data.labels.toSorted((a, b) => a - b);
  const curation = await openTask('regression', data);
  const { shifts, figures } = await curation.shifts({ run: keeping(`label <= ${sorted[50]}`) });
  expect(shifts[0]).toMatchObject({ kind: 'value', name: 'label', isBeyondChance: true });
  expect([1234.5, -0.25, 1e-9, 18823].map(formatFigure)).toEqual([
    '1,234.5',
    '-0.25',
    '1e-9',
    '18,823',
  ]);
  expect(describeFigures('regression', figures).replace(/(?<=\d),(?=\d)/g, '')).toBe(
    `The kept values run from ${sorted[0]} to ${sorted[50]}, with a median of ${sorted[25]}; all run from ${sorted[0]} to ${sorted[100]}, with a median of ${sorted[50]}.`,
  );
});

test("a step's corrections are counted, and a dropped box is not", () => {
  const values = {
    task: 'detection',
    names: ['a', 'b'],
    sets: [[0, 0]],
    ofRow: Int32Array.of(0, 0),
  };
  const step = { corrected: Int32Array.of(1), correctedLabels: ['[null,"b"]'] };
  const { sets, ofRow } = withStepLabels(values, [step]);
  expect(Array.from(ofRow, (set) => sets[set])).toEqual([
    [0, 0],
    [-1, 1],
  ]);
});
