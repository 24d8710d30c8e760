import fc from 'fast-check';
import { expect, test } from 'vitest';
import { placedWords, wordHashes } from './words.ts';

test('the quick pass over plain text finds the words that the general one does', () => {
  const codes = [fc.nat(127), fc.integer({ min: 0x2000, max: 0x206f })];
  const character = fc.oneof(...codes).map((code) => String.fromCharCode(code));
  fc.assert(
    fc.property(fc.string({ unit: character, maxLength: 80 }), (text) => {
      expect(wordHashes(text)).toEqual(placedWords(text).map(({ hash }) => hash));
    }),
    { seed: 1, numRuns: 500 },
  );
});

test('case, accents, width and punctuation change no word', () => {
  expect(wordHashes('Janet’s CAFÉ,  ２ eggs!')).toEqual(wordHashes("janet's cafe 2 eggs"));
  expect(wordHashes('janet cafe')).not.toEqual(wordHashes('janet safe'));
});

test('each character of a script without spaces is a word, with its place', () => {
  const places = placedWords('go 東京へ').map(({ start, end }) => [start, end]);
  expect(places).toEqual([
    [0, 2],
    [3, 4],
    [4, 5],
    [5, 6],
  ]);
});
