/** Answers that are sets of labels. */
import { spellSet } from '../../../protocol/dataset/tasks.ts';
import { quoted } from '../../../protocol/words.ts';
import { isMissing } from '../../formats/csv/cells.ts';
import type { Dataset } from '../dataset.ts';
import { isBracketed, splitCell } from '../tasks/cell-lists.ts';
import { AnswerFault, unguarded } from './cells.ts';
import { ClassFinder } from './classes.ts';
import type { LabelFinder } from './finder.ts';

/** A blank is no answer, so a person needs a word for a row to which no label applies. */
const NOTHING = /^\(?(none|no labels?)\)?\.?$/i;
const DELIMITER = /[,;|\n]/;

export function setFinder({ labels, form }: Dataset, written: string[]): LabelFinder {
  const vocabulary = labels.vocabulary ?? [];
  const listedIn = (text: string): string[] => (isBracketed(text) && splitCell(text)) || [];
  const names = new ClassFinder(vocabulary, [...new Set(written)].flatMap(listedIn));
  /** Where the source numbers its labels, so may an answer. */
  const named = (item: string): string =>
    (!names.knows(item) &&
      /^\d+$/.test(item) &&
      form?.kind !== 'columns' &&
      form?.names?.[Number(item)]) ||
    item;

  const itemsOf = (text: string): string[] | undefined => {
    if (isBracketed(text) && (/^\[["\]]/.test(text) || !names.knows(text))) return splitCell(text);
    // A spreadsheet's "1, 2" is two labels, though "12" may be one too.
    if (vocabulary.includes(text) || (!/^[\d\s,;|]+$/.test(text) && names.knows(text)))
      return [text];
    if (NOTHING.test(text)) return [];
    return text.split(DELIMITER).flatMap((part) => {
      const words = part.trim().split(/\s+/);
      const isSpaced = form?.delimiter === ' ' || words.every((word) => names.knows(named(word)));
      return isSpaced && !vocabulary.includes(part.trim()) ? words : part.trim();
    });
  };
  const hot = (items: string[]): string[] | undefined =>
    form?.kind === 'multi-hot' &&
    items.length === form.names?.length &&
    items.length > 2 &&
    items.every((item) => /^[01]$/.test(item))
      ? form.names.filter((_, at) => items[at] === '1')
      : undefined;

  return {
    added: names.added,
    find(answer, recorded) {
      const text = unguarded(answer).trim();
      if (text === '' || (isMissing(text) && !names.knows(text))) return undefined;
      const items = itemsOf(text);
      if (!items) throw new AnswerFault(`${quoted(text)} is not a list of labels.`);
      const found = (hot(items) ?? items.map(named)).map((item) => names.find(item, recorded));
      return spellSet(found.filter((name) => name !== undefined));
    },
    isSame(label, text) {
      if (label === text) return true;
      const [own, other] = [label, text].map((each) => (each ? itemsOf(each) : undefined));
      return Boolean(own && other && spellSet(own) === spellSet(other));
    },
  };
}
