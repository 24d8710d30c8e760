import { expect, test } from 'vitest';
import { positions } from '../../compute/order.ts';
import { work } from '../../curation.fixture.ts';
import { similarityOfTexts, wordingOf } from './compare.ts';
import { prose } from './prose.fixture.ts';
import { textLinks } from './text-links.ts';

async function search(texts, saltOf: (row: number) => number = () => 0) {
  const rows = positions(texts.length);
  const found = await textLinks(work(), { rows, textOf: (row) => texts[row], saltOf });
  const { links, firsts } = found;
  const pairs = new Set<string>();
  for (let at = 0; at < links.length; at += 3)
    if (links[at + 2] >= 800) pairs.add([...links.slice(at, at + 2).sort()].join());
  const areLinked = (a, b) =>
    firsts[a] === firsts[b] || pairs.has([firsts[a], firsts[b]].sort((x, y) => x - y).join());
  return { ...found, pairs, areLinked };
}

test.each([1, 2, 3])('finds the pairs that comparing all with all finds, seed %d', async (seed) => {
  const { random, words, mistyped } = prose(seed);
  const template = words(40);
  const originals = Array.from({ length: 200 }, (_, at) => {
    const own = words(at % 2 ? 2 + random.below(9) : 10 + random.below(70));
    return at % 5 === 0 ? `${template} ${own}` : own;
  });
  const changes = [
    (text) => mistyped(text),
    (text) => mistyped(text, Math.ceil(text.length / 32)),
    (text) => `${words(2)} ${text} ${words(2)}`,
    (text) => text.slice(0, 0.85 * text.length),
    (text) => `${text.toUpperCase()}!`,
  ];
  const texts = [...originals, ...originals.map((text) => changes[random.below(5)](text))];
  const { stock, areLinked } = await search(texts);
  const wordings = texts.map((text) => wordingOf(text, stock));
  let copies = 0;
  for (let b = 0; b < texts.length; b++) {
    for (let a = 0; a < b; a++) {
      const isCopy = similarityOfTexts(wordings[a], wordings[b]) >= 0.8;
      if (isCopy !== areLinked(a, b)) expect.fail(`${isCopy}: ${texts[a]} | ${texts[b]}`);
      copies += Number(isCopy);
    }
  }
  expect(copies).toBeGreaterThan(120);
});

test('finds every single typo in a short text, wherever it falls', async () => {
  const text = 'whereismycard';
  for (let at = 0; at < text.length; at++) {
    const [start, end] = [text.slice(0, at), text.slice(at + 1)];
    const swapped = start + end.slice(0, 1) + text[at] + end.slice(1);
    for (const copy of [start + end, `${start}x${end}`, `${start}x${text[at]}${end}`, swapped])
      expect((await search([text, copy])).areLinked(0, 1), copy).toBe(true);
  }
});

test('finds a line of Chinese with a few characters added', async () => {
  const line = '我想知道为什么我的银行卡在国外不能使用而且也没有收到任何通知';
  expect((await search([line, `你好${line}谢谢`])).areLinked(0, 1)).toBe(true);
});

test('does not take a long shared prompt for likeness', async () => {
  const { words, mistyped } = prose();
  const prompt = words(200);
  const asked = Array.from({ length: 300 }, (_, at) =>
    at % 2 ? `what is ${at} and ${7 * at}` : `tell me about ${words(at ? 3 : 8)}`,
  );
  asked.push(mistyped(asked[0]));
  const { pairs } = await search(asked.map((question) => `${prompt} ${question}`));
  expect([...pairs]).toEqual(['0,300']);
});

test('keeps rows with different salts apart', async () => {
  const text = 'where is the card that I ordered';
  const texts = [text, text, `${text}s`, `${text}s`];
  const { firsts, pairs } = await search(texts, (row) => row % 2);
  expect([[...firsts], [...pairs].sort()]).toEqual([
    [0, 1, 2, 3],
    ['0,2', '1,3'],
  ]);
});

test.each([8, 40])('links each of a crowd of %d words to only a few others', async (length) => {
  const { words, mistyped } = prose();
  const text = words(length);
  const { links } = await search(Array.from({ length: 3000 }, () => mistyped(text)));
  expect(links.length / 3).toBeGreaterThan(500);
  expect(links.length / 3).toBeLessThan(13 * 3000);
});
