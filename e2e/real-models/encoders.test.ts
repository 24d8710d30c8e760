/** Winnow's embeddings beside those of Transformers and Sentence Transformers, on the real Hub. */
import { readdirSync, readFileSync } from 'node:fs';
import { unzipSync } from 'fflate';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { publicFile } from '../public-data/public-data.fixture.ts';
import { workspace } from '../winnow.fixture.ts';
import { python, variables } from './python.fixture.ts';

const place = workspace().withEnvironment(variables);
afterAll(place.remove);

const MINILM = 'sentence-transformers/all-MiniLM-L6-v2';
const MULTILINGUAL = 'sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2';
const DINOV2 = 'facebook/dinov2-small';
const tinyTypes = {
  text: ['bert', 'distilbert', 'roberta', 'xlm-roberta', 'camembert', 'mpnet'],
  pictures: ['vit', 'resnet bottleneck', 'resnet basic'],
};

const english = [
  'My card has not arrived yet.',
  'Why was I charged £3.50 at the café?!',
  'top up',
  'A long complaint about a transfer that went astray. '.repeat(40).trim(),
];
const foreign = [
  'Ich habe meine Karte verloren.',
  '¿Dónde está mi dinero?',
  '我的卡丢了，怎么办？',
  'Я не могу войти в приложение 😕',
  'لم تصل بطاقتي بعد',
];

function writeInputs() {
  const jsonl = (texts) => texts.map((text) => `${JSON.stringify({ text })}\n`).join('');
  place.write('english.jsonl', jsonl(english));
  place.write('short.jsonl', jsonl(english.slice(0, -1)));
  place.write('foreign.jsonl', jsonl(foreign));
  for (const [folder, archive, pattern] of [
    ['small', 'cifar10/pictures.zip', /^test\/[a-d]\w+\/0001\.jpg$/],
    ['large', 'bccd/voc.zip', /JPEGImages\/BloodImage_0002[2-6]\.jpg$/],
  ]) {
    const filter = ({ name }) => pattern.test(name);
    const pictures = Object.values(unzipSync(readFileSync(publicFile(archive)), { filter }));
    pictures.forEach((bytes, at) => place.write(`${folder}/${at}.jpg`, bytes));
  }
}

const picturesIn = (folder) =>
  readdirSync(place.path(folder)).map((name) => place.path(`${folder}/${name}`));
const referenceOf = (model, data) => place.path(`${encodeURIComponent(`${model} ${data}`)}.f32`);
const tiny = (kind, type) => place.path(`tiny/${kind}/${type}`);

beforeAll(() => {
  writeInputs();
  // Before Python has a chance to, so that it is Winnow that downloads, and Python that reads.
  expect(place.run('encoders', '--download', MINILM).status).toBe(0);
  python('tiny_models.py', place.path('tiny'));
  const rows = {
    'english.jsonl': { texts: english },
    'short.jsonl': { texts: english.slice(0, -1) },
    'foreign.jsonl': { texts: foreign },
    small: { pictures: picturesIn('small') },
    large: { pictures: picturesIn('large') },
  };
  const jobs = [
    [MINILM, 'english.jsonl'],
    [MINILM, 'short.jsonl'],
    [MULTILINGUAL, 'foreign.jsonl'],
    [DINOV2, 'small'],
    [DINOV2, 'large'],
    ...tinyTypes.text.map((type) => [tiny('text', type), 'english.jsonl']),
    ...tinyTypes.pictures.map((type) => [tiny('pictures', type), 'small']),
  ].map(([model, data]) => ({ model, output: referenceOf(model, data), ...rows[data] }));
  python('../../bench/python/encoders.py', place.write('jobs.json', JSON.stringify(jobs)));
});

function floats(bytes) {
  return new Float32Array(new Uint8Array(bytes).buffer);
}

/** The lowest cosine of any row, and what Winnow said of the features. */
function compared(encoder, model, data) {
  const roles = data.endsWith('.jsonl') ? ['--text', 'text'] : [];
  const { status, stderr } = place.run(
    'embed',
    data,
    ...roles,
    '--encoder',
    encoder,
    '-o',
    'out.npy',
  );
  expect(status, stderr).toBe(0);
  const npy = readFileSync(place.path('out.npy'));
  const ours = floats(npy.subarray(10 + npy.readUInt16LE(8)));
  const theirs = floats(readFileSync(referenceOf(model, data)));
  expect(ours.length).toBe(theirs.length);
  const width = Number(/of (\d+) dimensions/.exec(stderr)[1]);
  const cosines = new Array(ours.length / width).fill(0);
  ours.forEach((cell, at) => (cosines[Math.floor(at / width)] += cell * theirs[at]));
  return { cosine: Math.min(...cosines), stderr };
}

test.each([
  ['minilm', MINILM, 'english.jsonl', 0.9999],
  // This ONNX build lacks the setting that cuts a long text at 256 tokens.
  ['Xenova/all-MiniLM-L6-v2', MINILM, 'short.jsonl', 0.99],
  [MULTILINGUAL, MULTILINGUAL, 'foreign.jsonl', 0.9999],
  [DINOV2, DINOV2, 'small', 0.99],
  [DINOV2, DINOV2, 'large', 0.99],
])('%s agrees with %s on %s', (encoder, model, data, least) => {
  if (encoder === 'minilm') expect(place.run('encoders', '--download', encoder).status).toBe(0);
  expect(compared(encoder, model, data).cosine).toBeGreaterThan(least);
});

test.each([
  ['all-MiniLM-L6-v2', MINILM, 'english.jsonl'],
  ['Multilingual MiniLM-L12-v2', MULTILINGUAL, 'foreign.jsonl'],
  ['DINOv2 small', DINOV2, 'large'],
])('auto takes %s in int8, which stays close', (title, model, data) => {
  const { cosine, stderr } = compared('auto', model, data);
  expect(stderr).toContain(`${title} in int8`);
  expect(cosine).toBeGreaterThan(0.95);
});

test.each(Object.entries(tinyTypes).flatMap(([kind, types]) => types.map((type) => [type, kind])))(
  'a %s is converted faithfully',
  (type, kind) => {
    const folder = tiny(kind, type);
    const data = kind === 'text' ? 'english.jsonl' : 'small';
    expect(compared(folder, folder, data).cosine).toBeGreaterThan(0.9999);
  },
);
