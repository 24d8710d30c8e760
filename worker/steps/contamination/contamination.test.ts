import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Random } from '../../compute/random.ts';
import { blobs, open, openRows, writeFiles } from '../../curation.fixture.ts';

const random = new Random(5);
const word = () => Array.from({ length: 5 }, () => 'abcdefghijklmnop'[random.below(16)]).join('');
const sentence = (count) => Array.from({ length: count }, word).join(' ');
const lines = (records) => records.map((record) => `${JSON.stringify(record)}\n`).join('');
const TEMPLATE =
  'Read the problem below with great care, then think step by step and box your final answer.';

const items = Array.from({ length: 40 }, () => ({ question: sentence(30), answer: sentence(20) }));
const clean = Array.from({ length: 60 }, () => [sentence(30), sentence(20)]);
const wordsOf = (text, from, to) => text.split(' ').slice(from, to).join(' ');

const chat = ([prompt, reply]) => ({
  messages: [
    { role: 'system', content: TEMPLATE },
    { role: 'user', content: prompt },
    { role: 'assistant', content: reply },
  ],
});
const layouts = {
  chat,
  'upper-case Alpaca': ([prompt, reply]) => ({
    instruction: `${TEMPLATE}\n${prompt}`.toUpperCase(),
    output: reply,
  }),
  'one text': ([prompt, reply]) => ({ text: `${TEMPLATE} Q: ${prompt}\nA: ${reply}` }),
};
const benchmarks = {
  'b.jsonl': lines(items),
  'wrapped.jsonl': lines(
    items.map(({ question, answer }) => chat([`${TEMPLATE} ${question}`, answer])),
  ),
  'b.csv': `Frage;Antwort\n${items.map(({ question, answer }) => `${question};${answer}\n`).join('')}`,
};

async function check(records, benchmark, parameters = {}) {
  const curation = await open({ 'train.jsonl': lines(records) }, { embedText: false });
  const [file] = writeFiles(benchmark);
  const run = {
    method: 'none',
    steps: [{ kind: 'contamination', parameters: { file, ...parameters } }],
  };
  const [step] = (await curation.funnel({ steps: run.steps })).steps;
  const reasons = await curation.reasons({ run, rows: [...step.dropped], full: true });
  return { curation, run, file, step, dropped: [...step.dropped], reasons };
}

test.each(
  Object.keys(layouts).flatMap((layout) => Object.keys(benchmarks).map((file) => [layout, file])),
)(
  'rows as %s are matched with %s by prompt or by answer, and not by their template',
  async (layout, file) => {
    const planted = [
      [items[3].question, sentence(20)],
      [sentence(30), items[7].answer],
    ];
    const { dropped, reasons } = await check([...clean, ...planted].map(layouts[layout]), {
      [file]: benchmarks[file],
    });
    expect(dropped).toEqual([60, 61]);
    expect(reasons.map(({ text }) => text)).toEqual([
      'shares 30 words in a row with benchmark row 3',
      'shares 20 words in a row with benchmark row 7',
    ]);
  },
);

test.each([
  ['either', [60, 61]],
  ['lm-eval', [60]],
  ['tulu', [61]],
])('the rule %s drops its own rows', async (rule, expected) => {
  const { question } = items[0];
  const partial = [
    `${sentence(9)} ${wordsOf(question, 2, 15)} ${sentence(9)}`,
    `${wordsOf(question, 0, 8)} ${word()} ${wordsOf(question, 20, 28)}`,
    `${wordsOf(question, 0, 12)} ${sentence(12)}`,
    `${wordsOf(question, 0, 7)} ${word()} ${wordsOf(question, 8, 15)} ${word()} ${wordsOf(question, 16, 23)}`,
  ];
  const records = [...clean, ...partial.map((text) => [text, sentence(9)])].map(chat);
  expect((await check(records, { 'b.jsonl': lines(items) }, { rule })).dropped).toEqual(expected);
});

test('the overlap is marked in both texts', async () => {
  const shared = wordsOf(items[2].question, 4, 18);
  const records = [...clean, [`Well: ${shared.toUpperCase()}, right?`, 'No.']].map(chat);
  const [{ text, overlap }] = (await check(records, { 'b.jsonl': lines(items) })).reasons;
  expect(text).toBe('shares 14 words in a row with benchmark row 2');
  const marked = overlap.map((each) => [
    each.title,
    ...each.marks.map((mark) => each.text.slice(...mark)),
  ]);
  expect(marked).toEqual([
    ['messages, user', shared.toUpperCase()],
    ['b.jsonl, row 2, question', shared],
  ]);
});

test('a short prompt counts as a whole, and a short answer or a run of numbers not at all', async () => {
  const counting = Array.from({ length: 16 }, (_, at) => at).join(' ');
  const benchmark = [
    { question: 'Where is my new card?', answer: 'None of the above' },
    { question: `${sentence(20)} ${counting}`, answer: sentence(20) },
  ];
  const added = [
    ['Question: where is my NEW card', 'On its way.'],
    ['Where is my new card reader sold?', 'None of the above'],
    [`${counting} ${sentence(9)}`, 'Yes.'],
  ];
  const { dropped, reasons } = await check([...clean, ...added].map(chat), {
    'b.jsonl': lines(benchmark),
  });
  expect([dropped, reasons[0].text]).toEqual([[60], 'repeats the prompt of benchmark row 0']);
});

test('a template is known by the training rows where the benchmark is too small to show it', async () => {
  const many = Array.from({ length: 250 }, () => [`${TEMPLATE} ${sentence(20)}`, 'Yes.']);
  const leak = [`${TEMPLATE} ${items[0].question}`, 'Yes.'];
  const { dropped } = await check([...many, leak].map(chat), {
    'b.jsonl': lines([{ question: leak[0] }]),
  });
  expect(dropped).toEqual([250]);
});

test('an item that a great many rows repeat is no template', async () => {
  const copies = Array.from({ length: 300 }, () => [items[0].question, sentence(5)]);
  const { dropped } = await check([...clean, ...copies].map(chat), { 'b.jsonl': lines(items) });
  expect(dropped).toHaveLength(300);
});

test('embeddings find a prompt whose words are in another order', async () => {
  const shuffled = items[5].question.split(' ');
  [shuffled[6], shuffled[7], shuffled[13], shuffled[14]] = [
    shuffled[7],
    shuffled[6],
    shuffled[14],
    shuffled[13],
  ];
  shuffled.push(shuffled.splice(22, 1)[0]);
  const records = [...clean, [shuffled.join(' '), 'Yes.']].map(chat);
  expect((await check(records, { 'b.jsonl': lines(items) })).dropped).toEqual([]);
  const { dropped, reasons } = await check(
    records,
    { 'b.jsonl': lines(items) },
    { embedding: 'always', cosine: 0.7 },
  );
  expect(dropped).toEqual([60]);
  expect(reasons[0].text).toMatch(/^means nearly the same as benchmark row 5 /);
});

test('a benchmark that is written again is read again', async () => {
  const { curation, run, file, dropped } = await check(clean.map(chat), {
    'b.jsonl': lines(items),
  });
  writeFileSync(file, lines([{ question: clean[4][0] }]));
  const { kept } = await curation.select(run);
  expect([dropped, kept.length, kept.includes(4)]).toEqual([[], 59, false]);
});

test('files with nothing to compare are not called clean', async () => {
  const { step } = await check(clean.map(chat), { 'b.csv': 'x,y\n1,2\n3,4\n' });
  expect(step.unchecked).toMatch(/^b.csv has no text, so there is nothing to compare/);
  const { rows, labels } = blobs({ count: 40 });
  const [file] = writeFiles({ 'b.jsonl': lines(items) });
  const { benchmarks: found } = await (await openRows(rows, labels)).audit({ against: [file] });
  expect(found[0].unchecked).toMatch(/^x.npy has no text/);
});
