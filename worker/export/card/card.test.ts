import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { openDataset } from '../../curation.ts';
import { writeFiles } from '../../curation.fixture.ts';

const lines = Array.from({ length: 200 }, (_, row) => {
  const source = row < 20 ? '<script>alert(1)</script>' : 'web';
  return JSON.stringify({ text: `note ${row} ${'word '.repeat(row < 20 ? 6 : 12)}`, source });
});
const [data, benchmark] = writeFiles({
  '<b>.jsonl': lines.join('\n'),
  'bench.jsonl': '{"question":"how many sheep did the farmer count on the hill that day"}',
});
const path = join(dirname(data), 'card.html');
const run = {
  steps: [
    { kind: 'filter', parameters: { where: "words > 10 and text != '<i>'" } },
    { kind: 'leaks' },
    { kind: 'contamination', parameters: { file: benchmark } },
    { kind: 'outliers', off: true },
  ],
  method: 'random',
  budget: { percent: 50 },
};
const opened = () => openDataset(data, { threads: 0, cache: false });

test('the card has the funnel, the shifts and the recipe, and nothing active or local', async () => {
  await (await opened()).exportCard({ run, path });
  const html = readFileSync(path, 'utf8');
  const text = html
    .replace(/<style>.*<\/style>/s, '')
    .replace(/<[^>]+>/g, ' ')
    .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code))
    .replace(/\s+/g, ' ');
  expect(text).toContain('Data card: <b>.jsonl 90 of 200 training rows are kept (45%).');
  expect(text).toContain("Filter: words > 10 and text != '<i>' 20 180");
  expect(text).toContain('Leaks Not checked. There is no validation or test split. – 180');
  expect(text).toContain('Outliers Switched off. – 180 Select: Random 90 90');
  expect(text).toContain('No kept row has source "<script>alert(1)</script>". Its 20 rows');
  expect(text).toMatch(/Step 3 Benchmark leaks: file=bench\.jsonl.* Budget 50% Seed 0/);
  expect(html).not.toMatch(/<script|<b>|<i>|src=|href=|NaN|undefined/);
  expect(html).not.toContain(dirname(data));
});

test('a selection that has changed is refused, and no input is written over', async () => {
  const curation = await opened();
  const { id, kept } = await curation.select(run);
  await expect(curation.exportCard({ run, path: data })).rejects.toThrow();
  await expect(curation.exportCard({ run, path: benchmark })).rejects.toThrow();
  await curation.exportCard({ run, result: id, path });
  curation.edit({ edit: { drop: [kept[0]] } });
  await expect(curation.exportCard({ run, result: id, path })).rejects.toThrow(/has changed since/);
});
