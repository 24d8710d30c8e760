import { expect, test } from 'vitest';
import { curveOf } from './row-curve.ts';

const classes = [{ name: 'cat' }, { name: 'dog' }];
const unknown = { epochs: [0, 2, 5], confidence: [NaN, NaN, NaN], rival: null, losses: null };

test('the label and its rival are drawn at the epochs that recorded the row', () => {
  const rival = { label: 0, probabilities: [0.7, NaN, 0.2] };
  const curves = { ...unknown, confidence: [0.1, NaN, 0.8], rival, losses: [2, NaN, 0.2] };
  expect(curveOf(curves, 1, classes, 'a run').series).toEqual([
    { name: 'dog (its label)', x: [0, 5], y: [0.1, 0.8] },
    { name: 'cat', x: [0, 5], y: [0.7, 0.2] },
  ]);
});

test('without logits it is the loss, and without that nothing', () => {
  const chart = curveOf(
    { ...unknown, confidence: [0.1, 0.2, 0.4], losses: [3, 2, 1] },
    -1,
    [],
    'a run',
  );
  expect(chart).toMatchObject({ yLabel: 'Loss', series: [{ y: [3, 2, 1] }] });
  expect(chart.range).toBeUndefined();
  expect(curveOf(unknown, 0, classes, 'a run')).toBeUndefined();
});
