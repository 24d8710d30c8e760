import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openTask, prices, tagged } from '../../tasks.fixture.ts';
import { emptyFolder } from '../subset/exportable.fixture.ts';

test.each([
  ['regression', prices],
  ['multi-label', tagged],
])('what a step corrects in a %s is written, and nothing else', async (task, make) => {
  const data = make({ count: 300, noise: 0.1 });
  const curation = await openTask(task, data);
  const run = {
    method: 'none',
    steps: [{ kind: 'wrong-labels', parameters: { action: 'correct' } }],
  };
  const { kept, funnel } = await curation.select(run);
  const [{ corrected, correctedLabels }] = funnel.steps;
  expect(corrected.length).toBeGreaterThan(3);

  const path = join(emptyFolder(), 'out.jsonl');
  await curation.export(run, { content: 'subset', format: 'jsonl', side: 'kept' }, path);
  const written = readFileSync(path, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line).label);
  kept.forEach((row, at) => {
    const [label, place] = [written[at], corrected.indexOf(row)];
    if (place < 0) expect(label).toEqual(data.labels[row]);
    else expect(JSON.stringify(label.toSorted?.() ?? label)).toBe(correctedLabels[place]);
  });
});
