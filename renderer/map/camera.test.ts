import { expect, test } from 'vitest';
import { HOME, transformOf, worldOf, zoomed } from './camera.ts';
import { marksOf } from './marks.ts';
import { rowNear, rowsInside } from './picking.ts';
import { rasterise } from './raster.ts';

const size = { width: 400, height: 304 };
const world = worldOf({
  kind: 'features',
  xy: Float32Array.of(1e12, 1e12, 3e12, 3e12, NaN, NaN, 2e12, 2e12),
});
const transform = transformOf(world, HOME, size);

test('huge coordinates fill the view, with y upwards', () => {
  const pixels = [
    { x: 100, y: 252 },
    { x: 300, y: 52 },
    { x: 200, y: 152 },
    { x: 5, y: 5 },
  ];
  expect(pixels.map((pixel) => rowNear(world.xy, transform, pixel, 2, null))).toEqual([
    0,
    1,
    3,
    undefined,
  ]);
});

test('zooming keeps the point under the pointer', () => {
  const pixel = { x: 300, y: 52 };
  const closer = transformOf(world, zoomed(HOME, transform, pixel, 8), size);
  expect(closer.scale).toBe(8 * transform.scale);
  expect(rowNear(world.xy, closer, pixel, 1, null)).toBe(1);
});

test('a lasso takes the rows inside it and not those in its bay', () => {
  const corners = [
    [50, 10],
    [350, 10],
    [350, 100],
    [150, 100],
    [150, 290],
    [50, 290],
  ];
  expect([
    ...rowsInside(
      world.xy,
      transform,
      corners.map(([x, y]) => ({ x, y })),
    ),
  ]).toEqual([1, 1, 0, 0]);
});

test('kept rows are painted vivid and dropped rows faint', () => {
  const [colourOf, vivid] = [() => [255, 0, 0], Uint8Array.of(1, 0, 0, 0)];
  const marks = marksOf({
    rowCount: 4,
    colourOf,
    vivid,
    faintOpacity: 50,
    filter: null,
    trace: [0, 0, 0],
  });
  const pixels = new Uint8Array(4 * size.width * size.height);
  const radii = { faint: 3, vivid: 3 };
  rasterise(pixels, size.width, 1, {
    xy: world.xy,
    marks,
    radii,
    transform,
    size,
    ground: [0, 0, 0],
  });
  const red = (x, y) => pixels[4 * (y * size.width + x)];
  expect([red(100, 252), red(300, 52), red(0, 0)]).toEqual([224, 50, 0]);
});
