import { expect, test } from 'vitest';
import { HOME, transformOf, zoomed } from '../map/camera.ts';
import { rowNear } from '../map/picking.ts';
import { pixelOf, planeOf, ticksOf } from './plane.ts';

const size = { width: 420, height: 220 };
const dynamics = {
  confidence: Float32Array.of(1, 0, 0.5, NaN),
  variability: Float32Array.of(0, 0, 0.38, NaN),
};
const plane = planeOf(dynamics, size);
const home = transformOf(plane, HOME, size);

test('both axes fill the surface, with high confidence at the top', () => {
  const near = (x, y) => rowNear(plane.xy, home, { x, y }, 1, null);
  expect([near(10, 10), near(10, 210), near(390, 110)]).toEqual([0, 1, 2]);
  expect([...plane.xy.slice(6)]).toEqual([NaN, NaN]);
});

test('ticks stand where their values are drawn, at any zoom', () => {
  expect(ticksOf(plane, home, size).x.map(({ text }) => text)).toEqual([
    '0',
    '0.1',
    '0.2',
    '0.3',
    '0.4',
  ]);
  const close = transformOf(plane, zoomed(HOME, home, { x: 300, y: 60 }, 300), size);
  for (const transform of [home, close]) {
    const { x, y } = ticksOf(plane, transform, size);
    expect(Math.min(x.length, y.length)).toBeGreaterThan(1);
    for (const { at, text } of x) expect(pixelOf(plane, transform, +text, 0).x).toBeCloseTo(at, 3);
    for (const { at, text } of y) expect(pixelOf(plane, transform, 0, +text).y).toBeCloseTo(at, 3);
    expect(y.every(({ at }) => at >= 0 && at <= size.height)).toBe(true);
  }
});

test('a single epoch, in which nothing varies, still has an axis', () => {
  const still = planeOf({ ...dynamics, variability: new Float32Array(4) }, size);
  expect([still.widest, still.xy[0]]).toEqual([0.05, -0.5]);
});
