import { expect, test } from 'vitest';
import { everyKind, exported, selection, texts } from '../subset/exportable.fixture.ts';

test('values go back to their types and places', async () => {
  const { text } = await exported(selection(everyKind()), 'subset', 'jsonl');
  const lines = text.split('\n');
  expect(lines[0]).toBe(
    '{"count":1,"price":0.1,"age":30,"note":"a, \\"b\\"\\nc","flag":true,"big":9007199254740993,' +
      '"meta":{"source":"web"},"chat":[{"role":"user","n":1}],"vector":[0.1,-2],' +
      '"pixels":[[0,1],[2,3]]}',
  );
  expect(JSON.parse(lines[1]).age).toBe('unknown');
  expect(JSON.parse(lines[2])).toMatchObject({ price: null, chat: null, vector: null });
});

test('a nested field whose parent is also a value stays flat', async () => {
  const columns = [texts('meta.a', ['x'], { path: ['meta', 'a'] }), texts('meta', ['y'])];
  const { text } = await exported(selection(columns), 'subset', 'jsonl');
  expect(text).toBe('{"meta.a":"x","meta":"y"}\n');
});
