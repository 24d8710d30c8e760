import { expect, test } from 'vitest';
import { Memo } from '../compute/memo.ts';
import { Random } from '../compute/random.ts';
import { blobs, examplesOf, poolOf, work } from '../curation.fixture.ts';
import { labelNoise } from './label-noise.ts';

function noiseOf(rows, given) {
  const { features, labels, classCount } = examplesOf(rows, given);
  const classNames = Array.from({ length: classCount }, (_, label) => String(label));
  const pool = poolOf(features, labels, classNames);
  return labelNoise({ ...work(), pool, seed: 0, memory: new Memo() });
}

function agreement(noise, wrong) {
  return wrong.filter((each, row) => each === noise.wrong[row] > 0.5).length / wrong.length;
}

test('finds labels moved at random, and suggests the true class', async () => {
  const { rows, labels, truth, wrong } = blobs({ noise: 0.3 });
  const noise = await noiseOf(rows, labels);
  expect(agreement(noise, wrong)).toBeGreaterThan(0.97);
  const suggested = labels.map((label, row) => (noise.wrong[row] > 0.5 ? noise.rival[row] : label));
  expect(truth.filter((label, row) => label === suggested[row]).length).toBeGreaterThan(388);
});

test('finds labels that all moved to one neighbouring class', async () => {
  const { rows, truth } = blobs({ count: 600 });
  const random = new Random(3);
  const wrong = truth.map(() => random.next() < 0.3);
  const labels = truth.map((label, row) => (wrong[row] ? (label + 1) % 4 : label));
  expect(agreement(await noiseOf(rows, labels), wrong)).toBeGreaterThan(0.96);
});

test('keeps a bounded number of beliefs a row, however many the classes', async () => {
  const { rows, labels, wrong } = blobs({ count: 900, width: 30, classes: 30, noise: 0.2 });
  const noise = await noiseOf(rows, labels);
  const { width, weights } = noise.beliefs;
  expect(width).toBeLessThan(30);
  expect(weights.subarray(0, width).reduce((sum, each) => sum + each)).toBeCloseTo(1, 4);
  expect(agreement(noise, wrong)).toBeGreaterThan(0.95);
});

test('doubts neither clean labels nor a class of one row', async () => {
  const { rows, labels } = blobs();
  const noise = await noiseOf(rows, labels.with(0, 4));
  expect(noise.wrong[0]).toBe(0);
  expect(Math.max(...noise.wrong)).toBeLessThan(0.5);
});

test('gives no verdict where the features do not predict the labels', async () => {
  const { rows, labels } = blobs();
  expect(await noiseOf(rows, new Random(5).shuffle(labels))).toBeNull();
});
