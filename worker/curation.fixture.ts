import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { Compute } from './compute/compute.ts';
import { Job } from './compute/job.ts';
import { createMatrix, toShared } from './compute/matrix.ts';
import { Random } from './compute/random.ts';
import { openDataset } from './curation.ts';
import { cellText } from './dataset/cells.ts';
import { createDataset } from './dataset/dataset.ts';
import { readSources } from './dataset/sources/sources.ts';
import { FeatureStore } from './features/feature-store.ts';
import { classTarget } from './features/target.ts';
import { encodeNpy } from './formats/npy-write.ts';

const root = mkdtempSync(join(tmpdir(), 'winnow-test-'));

export const compute = new Compute({ threads: 0 });
export const work = () => ({ compute, job: new Job() });

/** Writes the files into a new folder, and gives the paths of what lies at its top. */
export function writeFiles(files) {
  const folder = mkdtempSync(join(root, 'files-'));
  const tops = Object.entries(files).map(([name, content]) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
    return join(folder, name.split('/')[0]);
  });
  return [...new Set(tops)];
}

export function open(files, options = {}) {
  return openDataset(writeFiles(files), { threads: 0, cache: false, ...options });
}

export function npyOf(rows) {
  return encodeNpy(Float32Array.from(rows.flat()), [rows.length, rows[0].length]);
}

export function openRows(rows, labels, options = {}) {
  const [x, labelsFile] = writeFiles({
    'x.npy': npyOf(rows),
    'y.csv': `label\n${labels.join('\n')}\n`,
  });
  return openDataset(x, { threads: 0, cache: false, labelsFile, ...options });
}

/** Unit Gaussians about `apart` e_c, with a share of the labels moved to another class. */
export function blobs({
  count = 400,
  width = 8,
  classes = 4,
  noise = 0,
  apart = 6,
  seed = 1,
} = {}) {
  const random = new Random(seed);
  const truth = Array.from({ length: count }, (_, row) => row % classes);
  const rows = truth.map((label) =>
    Array.from({ length: width }, (_, at) => random.normal() + (at === label ? apart : 0)),
  );
  const labels = truth.map((label) =>
    random.next() < noise ? (label + 1 + random.below(classes - 1)) % classes : label,
  );
  return { rows, labels, truth, wrong: labels.map((label, row) => label !== truth[row]) };
}

export function examplesOf(rows, labels) {
  return {
    features: createMatrix(rows.length, rows[0].length, rows.flat()),
    labels: toShared(labels),
    classCount: Math.max(...labels) + 1,
  };
}

/** A pool of the matrix's rows, without a dataset. */
export function poolOf(matrix, labels = [], classNames = []) {
  const features = new FeatureStore({ matrix }, '');
  return { size: matrix.rows, features, target: classTarget(labels, classNames) };
}

/** A plain picture, whose colour tells which one it is. */
export async function png(red, green = 0, blue = 0) {
  const { default: sharp } = await import('sharp');
  const background = { r: red, g: green, b: blue };
  return sharp({ create: { width: 12, height: 9, channels: 3, background } })
    .png()
    .toBuffer();
}

/** The files as one table of text, with each column's guessed role. */
export async function tableOf(paths, options = {}) {
  const sources = await readSources(paths, options, new Job());
  const { roles, warnings } = createDataset(sources, options);
  const byName = (valueOf) =>
    Object.fromEntries(sources.columns.map((column) => [column.name, valueOf(column)]));
  const cells = byName((column) =>
    Array.from({ length: sources.rowCount }, (_, row) => cellText(column, row)),
  );
  return { cells, roles: byName((column) => roles.get(column)), warnings, sources };
}
