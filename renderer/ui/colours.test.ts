import { expect, test } from 'vitest';
import { classColour, css, parseHex } from './colours.ts';

test('classes beyond 256 still get valid colours of their own', () => {
  const colours = Array.from({ length: 300 }, (_, label) => classColour(label));
  expect(colours.flat().every((channel) => channel >= 0 && channel <= 255)).toBe(true);
  expect(new Set(colours.map(css)).size).toBe(300);
});

test('short hex colours are read too', () => {
  expect([parseHex(' #fa0'), parseHex('#102030')]).toEqual([
    [255, 170, 0],
    [16, 32, 48],
  ]);
});
