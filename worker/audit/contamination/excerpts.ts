import type { Excerpt } from '../../../protocol/steps/steps.ts';
import { placedWords, wordHashes } from '../words.ts';
import { GRAM_WORDS } from './gram-index.ts';
import { ownWords, visitShared } from './overlaps.ts';
import type { Part } from './parts.ts';
import type { TestItems } from './test-items.ts';

/** One mark for each stretch of the words that `isShared` holds for. */
function marksOf(text: string, isShared: (word: number) => boolean): Excerpt['marks'] {
  const marks: Excerpt['marks'] = [];
  placedWords(text).forEach(({ start, end }, at) => {
    if (!isShared(at)) return;
    if (at > 0 && isShared(at - 1)) marks[marks.length - 1][1] = end;
    else marks.push([start, end]);
  });
  return marks;
}

/** The part of a training row that shares most with a test text, and that text, with what they share. */
export function excerptsOf(items: TestItems, text: number, parts: Part[]): [Excerpt, Excerpt] {
  const [test, own] = [items.texts[text], ownWords(items, text)];
  const marked = parts.map((part) => {
    const [words, ours, theirs] = [wordHashes(part.text), new Set<number>(), new Set<number>()];
    visitShared(items, words, (first, place) => {
      for (let at = 0; at < GRAM_WORDS && items.textOf[place] === text; at++) {
        ours.add(first + at);
        theirs.add(place - test.start + at);
      }
    });
    const holdsAll = (_: number, first: number): boolean =>
      own.every((word, at) => word === words[first + at]);
    const first = own.length < GRAM_WORDS ? words.findIndex(holdsAll) : -1;
    for (let at = 0; first >= 0 && at < own.length; at++) ours.add(first + at);
    for (let at = test.start; first >= 0 && at < test.end; at++)
      if (!items.isTemplate[at]) theirs.add(at - test.start);
    return { part, ours, theirs };
  });
  const { part, ours, theirs } = marked.reduce((a, b) => (b.ours.size > a.ours.size ? b : a));
  return [
    { title: part.title, text: part.text, marks: marksOf(part.text, (at) => ours.has(at)) },
    { title: test.title, text: test.text, marks: marksOf(test.text, (at) => theirs.has(at)) },
  ];
}
