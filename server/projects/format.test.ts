import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { stepped } from '../../protocol/dataset/edits.ts';
import { listMethods } from '../../worker/methods/registry.ts';
import { listSteps } from '../../worker/steps/registry.ts';
import { contentsIn } from './contents.fixture.ts';
import { parseProject } from './format.ts';
import { addedText, projectText } from './journal.ts';
import { PATH_FIELDS } from './paths.ts';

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

test('every file parameter of a method or a step is known to be a path', () => {
  const methods = [...listMethods(), ...listMethods('queue'), ...listMethods('schedule')];
  const names = [...methods, ...listSteps()].flatMap(({ parameters }) =>
    Object.keys(parameters).filter((name) => parameters[name].type === 'file'),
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
  [(text) => text.slice(0, -30), 'p.winnow is damaged: it ends before its edits'],
  [(text) => text.replace('"version":2,', '"version":2'), 'p.winnow, line 1: the JSON is damaged'],
  [(text) => text.replace('"work":', '"work"'), 'p.winnow, line 2: the JSON is damaged'],
  [(text) => text.replace('[1]', '[-1]'), 'p.winnow, line 3, is damaged at edits.0.drop.0'],
  [(text) => text.replace('"applied":1', '"applied":2'), 'p.winnow, line 3, is damaged: it counts'],
  [(text) => text.replace('"version":2', '"version":3'), 'saved by a newer Winnow (format 3'],
])('a file that is no whole project is refused by name, place and cause (%#)', (spoil, message) => {
  expect(() => parseProject('p.winnow', spoil(textOf(contentsIn(here))))).toThrow(message);
});

test('an edit adds a line as long as itself, and one that is cut short is passed over', () => {
  const bulk = Array.from({ length: 30 }, () => ({ drop: [...Array(1000).keys()] }));
  const [path, before] = [
    join(here, 'p.winnow'),
    contentsIn(here, { history: { edits: bulk, applied: 30 } }),
  ];
  const after = {
    ...before,
    history: stepped(stepped(before.history, 'undo'), { edit: { keep: [4] } }),
  };
  const added = addedText(path, before, after, (each) => each);
  expect(added).toBe('{"from":29,"edits":[{"keep":[4]}],"applied":30}\n');
  expect(parseProject(path, textOf(before) + added)).toEqual(after);
  for (let length = 0; length < added.length - 1; length++)
    expect(
      parseProject(path, textOf(before) + added.slice(0, length)).history.edits[29],
    ).toHaveProperty('drop');
});

test("format 1's pins and skips become its first edit, and what can be redone stays so", () => {
  const select = { method: null, budget: { count: 5 }, ownSize: true, parameters: {}, seed: 0 };
  const label = { mode: null, method: null, batchSize: 5, parameters: {} };
  const old = contentsIn(here, {
    history: { edits: [{ drop: [1] }, { drop: [2] }], applied: 1 },
    view: { select: { ...select, pins: { in: [3], out: [4] } }, label: { ...label, skipped: [5] } },
  });
  const text = JSON.stringify({ format: 'winnow-project', version: 1, ...old }, null, 2);
  const { history, view } = parseProject(join(here, 'p.winnow'), text);
  expect(history).toEqual({
    edits: [{ pinIn: [3], pinOut: [4], skip: [5] }, ...old.history.edits],
    applied: 2,
  });
  expect(view).toEqual({ select, label });
});
