import { posix, win32 } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { EntryNames, safeName } from './entries.ts';

test('ordinary names stay as they are, and reserved ones do not', () => {
  const names = ['café 1.JPG', 'console.png', '..', 'NUL', 'com1.png', 'a:b', 'end.', ''];
  const safe = ['café 1.JPG', 'console.png', '__', '_NUL', '_com1.png', 'a_b', 'end_', '_'];
  expect(names.map(safeName)).toEqual(safe);
});

test('namesakes are numbered, and a folder keeps its name', () => {
  const names = new EntryNames();
  const paths = ['cat/a.png', 'cat/A.png', 'Cat/a.png', 'cat/a.png', 'Cat/b.png', 'cat'];
  expect(paths.map((path) => names.claim(path.split('/')))).toEqual([
    ...['cat/a.png', 'cat/A-2.png', 'Cat-2/a.png', 'cat/a-3.png', 'Cat-2/b.png', 'cat-3'],
  ]);
});

test('hostile names stay inside, distinct and valid on every system', () => {
  const pieces = ['..', '.', '/', '\\', 'C:', 'CON', 'aux', ' ', '\0', '\n', 'a', 'A', '-2'];
  const piece = fc.constantFrom(...pieces, 'é', 'e\u0301', '\ud800', '.png', '猫'.repeat(90));
  const part = fc.string({ unit: piece, maxLength: 4 });
  const paths = fc.array(fc.array(part, { minLength: 1, maxLength: 3 }), { maxLength: 30 });
  const property = fc.property(paths, (wanted) => {
    const names = new EntryNames();
    const given = wanted.map((parts) => names.claim(parts));
    const folded = given.map((name) => name.normalize().toLowerCase());
    expect(new Set(folded).size).toBe(wanted.length);
    expect(folded.filter((a) => folded.some((b) => b.startsWith(`${a}/`)))).toEqual([]);
    for (const name of given) {
      expect(posix.resolve('/out', name)).toBe(`/out/${name}`);
      expect(win32.resolve('D:\\out', name)).toBe(`D:\\out\\${name.replaceAll('/', '\\')}`);
      for (const each of name.split('/')) {
        expect(Buffer.byteLength(each)).toBeLessThanOrEqual(255);
        expect(each).not.toMatch(/^(con|aux) *(\.|$)|[. ]$|[\p{Cc}:]/iu);
      }
    }
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});
