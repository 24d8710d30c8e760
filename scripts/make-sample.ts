// Rebuilds assets/sample from Fashion-MNIST: npx tsx scripts/make-sample.ts [FOLDER]
// FOLDER holds the gzipped IDX files. By default it is that of Debian's dataset-fashion-mnist.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gunzipSync, gzipSync } from 'fflate';
import { Random } from '../worker/compute/random.ts';
import { encodeNpy } from '../worker/formats/npy-write.ts';

const classNames = [
  'T-shirt/top',
  'Trouser',
  'Pullover',
  'Dress',
  'Coat',
  'Sandal',
  'Shirt',
  'Sneaker',
  'Bag',
  'Ankle boot',
];
const rowsPerClass = 600;
const movedShare = 0.1;
const side = 28;
const picturesFile = 'train-images-idx3-ubyte.gz';
const labelsFile = 'train-labels-idx1-ubyte.gz';

const licence = `\
These files are derived from Fashion-MNIST, by Han Xiao, Kashif Rasul and Roland Vollgraf of
Zalando Research (https://github.com/zalandoresearch/fashion-mnist).

pictures.npy.gz  6,000 of its 60,000 training pictures, 600 of each class, drawn at random and
                 shuffled: uint8, 6000 x 28 x 28. The pixels are unchanged.
labels.csv       A line per picture. original_label is Zalando's label. label is the same, except
                 that Winnow moved 600 of them (10 %) to another class at random, so that there
                 are errors to find. Those errors are ours, not Zalando's.

scripts/make-sample.ts writes this folder.

The MIT License (MIT)

Copyright (c) 2017 Zalando SE, https://tech.zalando.com

Permission is hereby granted, free of charge, to any person obtaining a copy of this software and
associated documentation files (the "Software"), to deal in the Software without restriction,
including without limitation the rights to use, copy, modify, merge, publish, distribute,
sublicense, and/or sell copies of the Software, and to permit persons to whom the Software is
furnished to do so, subject to the following conditions:

The above copyright notice and this permission notice shall be included in all copies or
substantial portions of the Software.

THE SOFTWARE IS PROVIDED "AS IS", WITHOUT WARRANTY OF ANY KIND, EXPRESS OR IMPLIED, INCLUDING BUT
NOT LIMITED TO THE WARRANTIES OF MERCHANTABILITY, FITNESS FOR A PARTICULAR PURPOSE AND
NONINFRINGEMENT. IN NO EVENT SHALL THE AUTHORS OR COPYRIGHT HOLDERS BE LIABLE FOR ANY CLAIM,
DAMAGES OR OTHER LIABILITY, WHETHER IN AN ACTION OF CONTRACT, TORT OR OTHERWISE, ARISING FROM, OUT
OF OR IN CONNECTION WITH THE SOFTWARE OR THE USE OR OTHER DEALINGS IN THE SOFTWARE.
`;

function debianFolder(): string {
  const listing = execFileSync('dpkg', ['-L', 'dataset-fashion-mnist'], { encoding: 'utf8' });
  const path = listing.split('\n').find((line) => line.endsWith(picturesFile));
  if (!path) throw new Error(`dataset-fashion-mnist has no ${picturesFile}. Name its folder.`);
  return dirname(path);
}

/** An IDX header is four bytes, the last giving the number of axes, then four bytes an axis. */
function readIdx(path: string): Uint8Array {
  const bytes = gunzipSync(readFileSync(path));
  return bytes.subarray(4 + 4 * bytes[3]);
}

function drawRows(labels: Uint8Array, random: Random): number[] {
  const drawn = classNames.flatMap((_, label) => {
    const members = [...labels.keys()].filter((row) => labels[row] === label);
    return random.shuffle(members).slice(0, rowsPerClass);
  });
  return random.shuffle(drawn);
}

function moveSomeLabels(labels: number[], random: Random): number[] {
  const moved = [...labels];
  const rows = random.shuffle([...labels.keys()]).slice(0, Math.round(labels.length * movedShare));
  for (const row of rows) {
    moved[row] = (labels[row] + 1 + random.below(classNames.length - 1)) % classNames.length;
  }
  return moved;
}

function gatherPictures(pixels: Uint8Array, rows: number[]): Uint8Array {
  const size = side * side;
  const gathered = new Uint8Array(rows.length * size);
  rows.forEach((row, at) => gathered.set(pixels.subarray(row * size, (row + 1) * size), at * size));
  return gathered;
}

const folder = process.argv[2] ?? debianFolder();
const random = new Random(0);
const sourceLabels = readIdx(join(folder, labelsFile));
const rows = drawRows(sourceLabels, random);
const originalLabels = rows.map((row) => sourceLabels[row]);
const lines = moveSomeLabels(originalLabels, random).map(
  (label, row) => `${classNames[label]},${classNames[originalLabels[row]]}\n`,
);
const pictures = gatherPictures(readIdx(join(folder, picturesFile)), rows);

const output = new URL('../assets/sample/', import.meta.url);
mkdirSync(output, { recursive: true });
// fflate with no time stamp writes the same bytes everywhere; Node's zlib varies with the CPU.
writeFileSync(
  new URL('pictures.npy.gz', output),
  gzipSync(encodeNpy(pictures, [rows.length, side, side]), { level: 9, mtime: 0 }),
);
writeFileSync(new URL('labels.csv', output), `label,original_label\n${lines.join('')}`);
writeFileSync(new URL('LICENSE', output), licence);
