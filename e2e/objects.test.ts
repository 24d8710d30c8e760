import { afterAll, beforeAll, expect, it } from 'vitest';
import { shapeFiles, shapes } from '../worker/dataset/layouts/shapes.fixture.ts';
import { workspace } from './winnow.fixture.ts';

const place = workspace();
const run = (command, ...words) =>
  place.run(command, 'shapes', '--objects', '--threads', '1', ...words);
let pictures;

beforeAll(async () => {
  pictures = await shapes({ count: 30, noise: 0.1 });
  for (const [name, content] of Object.entries(shapeFiles('coco', pictures)))
    place.write(`shapes/${name}`, content);
});
afterAll(place.remove);

it('gives a row for each box with --objects', () => {
  const { length } = pictures.flatMap(({ boxes }) => boxes);
  expect(JSON.parse(run('inspect', '--json').stdout)).toMatchObject({ rows: length });
  expect(run('map').stdout.trim().split('\n')).toHaveLength(length + 1);
});

it("names each finding's picture and box, and does not pass a check that it has not made", () => {
  const { stdout, stderr, status } = run('audit', '--fail-on', 'duplicates');
  const [header, ...lines] = stdout.trim().split('\n');
  expect(header).toBe('index,issue,score,suggestion,picture,box');
  const labels = lines.map((line) => line.split(',')).filter(([, issue]) => issue === 'label');
  expect(labels.length).toBeGreaterThan(2);
  for (const [, , , suggestion, picture, box] of labels)
    expect(suggestion).toBe(pictures[picture].boxes[box].truth);
  expect([status, stderr]).toEqual([3, expect.stringContaining('duplicates could not be checked')]);
});
