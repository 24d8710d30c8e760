import { expect, test } from 'vitest';
import { heldOutCopies } from '../../protocol/audit/audit.ts';
import { Random } from '../compute/random.ts';
import { blobs, npyOf, open, writeFiles } from '../curation.fixture.ts';

const random = new Random(1);
const words = (count) =>
  Array.from({ length: count }, () => `w${random.below(900).toString(36)}x`).join(' ');
const linesOf = (records) => records.map((record) => JSON.stringify(record)).join('\n');

test("finds a benchmark's questions inside conversations, but not its template", async () => {
  const [template, system] = [words(30), words(30)];
  const benchmark = Array.from({ length: 40 }, () => ({
    question: `${template} ${words(25)}`,
    answer: words(30),
  }));
  const own = (at) => benchmark[at].question.slice(template.length);
  const asked = [
    own(3),
    `${words(12)}\n${own(4).toUpperCase()} ${words(60)}`,
    own(5).replace(/\S+$/, 'changed'),
    own(6).slice(0, 40),
    ...Array.from({ length: 40 }, () => `${template} ${words(25)}`),
  ];
  const chats = asked.map((content) => ({
    messages: [
      { role: 'system', content: system },
      { role: 'user', content },
      { role: 'assistant', content: words(40) },
    ],
  }));
  const testFiles = writeFiles({ 'benchmark.jsonl': linesOf(benchmark) });
  const { leaks, duplicates } = await (
    await open({ 'a.jsonl': linesOf(chats) }, { testFiles })
  ).copies();
  expect(leaks.map(({ row, other }) => [row, other - chats.length])).toEqual([
    [0, 3],
    [1, 4],
    [2, 5],
  ]);
  expect(duplicates).toEqual([]);
});

test('at any threshold, scores reach it, and dropping the listed rows leaves no leak', async () => {
  const { rows } = blobs({ count: 300, width: 16 });
  const near = (at) => rows[at % 30].map((value) => value + 0.004 * at * random.normal());
  const copies = (count) => Array.from({ length: count }, (_, at) => near(at));
  const testFiles = writeFiles({ 'x_test.npy': npyOf(copies(120)) });
  const curation = await open({ 'x.npy': npyOf([...rows, ...copies(60)]) }, { testFiles });
  const counts = [];
  for (const threshold of [0.5, 0.7, 0.8, 0.9, 1]) {
    const { leaks, edgePairs } = await curation.copies({ threshold });
    counts.push(leaks.flatMap(heldOutCopies).length);
    for (const { score } of [...leaks.flatMap(heldOutCopies), ...edgePairs.leak.inside])
      expect(score).toBeGreaterThanOrEqual(threshold);
    for (const { score } of edgePairs.leak.outside) expect(score).toBeLessThan(threshold);
    curation.edit({ edit: { drop: leaks.map(({ row }) => row) } });
    expect((await curation.copies({ threshold })).leaks).toEqual([]);
    curation.edit('undo');
  }
  expect(counts).toEqual([...new Set(counts)].sort((a, b) => b - a));
  expect(counts.at(-1)).toBe(2);
  await expect(curation.audit({ threshold: 80 })).rejects.toThrow('from 0.5 to 1, not 80');
});
