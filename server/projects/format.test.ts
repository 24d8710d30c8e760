import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { listMethods } from '../../worker/methods/registry.ts';
import { contentsIn } from './contents.fixture.ts';
import { parseProject, PATH_FIELDS, projectText } from './format.ts';

const [here, there] = [resolve('/one/place'), resolve('/another')];
const textOf = (contents) => projectText(join(here, 'p.winnow'), contents, (path) => path);

test('every file that a project names moves with it, and other text is left alone', () => {
  const at = (folder) =>
    contentsIn(folder, {
      reading: { encoder: 'minilm' },
      view: {
        search: { text: '/one/place', columns: [] },
        review: { list: 'any', probabilities: join(folder, 'p', 'mine.npy') },
      },
    });
  expect(parseProject(join(there, 'p.winnow'), textOf(at(here)))).toEqual(at(there));
});

test("every method's file parameter is known to be a path", () => {
  const names = [...listMethods(), ...listMethods('queue'), ...listMethods('schedule')].flatMap(
    ({ parameters }) => Object.keys(parameters).filter((name) => parameters[name].type === 'file'),
  );
  expect(names).not.toEqual([]);
  expect(PATH_FIELDS).toEqual(expect.arrayContaining(names));
});

test('a byte-order mark and Windows line ends change nothing', () => {
  const text = `\uFEFF${textOf(contentsIn(here)).replaceAll('\n', '\r\n')}`;
  expect(parseProject(join(here, 'p.winnow'), text)).toEqual(contentsIn(here));
});

test.each([
  [() => '', 'p.winnow is not a Winnow project'],
  [() => 'null', 'p.winnow is not a Winnow project'],
  [() => '{"indices": [1]}', 'p.winnow is not a Winnow project'],
  [(text) => text.slice(0, -30), 'p.winnow: the JSON is damaged: Unexpected end'],
  [
    (text) => text.replace('"version": 1,', '"version": 1'),
    'p.winnow, line 4: the JSON is damaged',
  ],
  [(text) => text.replace('[1]', '[-1]'), 'p.winnow is damaged at history.edits.0.drop.0'],
  [(text) => text.replace('"applied":1', '"applied":2'), 'p.winnow is damaged at history'],
  [(text) => text.replace('"version": 1', '"version": 2'), 'saved by a newer Winnow (format 2'],
])('a file that is no whole project is refused by name, place and cause (%#)', (spoil, message) => {
  expect(() => parseProject('p.winnow', spoil(textOf(contentsIn(here))))).toThrow(message);
});
