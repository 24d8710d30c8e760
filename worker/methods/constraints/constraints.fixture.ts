import { Random } from '../../compute/random.ts';
import { open } from '../../curation.fixture.ts';

const WORDS = 'red green blue cat dog'.split(' ');

/** Texts of 3 to 60 words, with a rare region, a common source and two classes. */
export function records(count = 300, seed = 1) {
  const random = new Random(seed);
  return Array.from({ length: count }, (_, row) => {
    const label = row % 3 === 0 ? 'spam' : 'ham';
    const words = Array.from(
      { length: 2 + Math.floor(58 * random.next() ** 2) },
      () => WORDS[random.below(WORDS.length)],
    );
    return {
      text: [`${label}my`, ...words].join(' '),
      label,
      region: row % 25 === 0 ? 'north' : ['south', 'south', 'east', ''][random.below(4)],
      source: random.next() < 0.7 ? 'web' : 'books',
      price: Math.round(1e4 * random.next() ** 3) / 100,
    };
  });
}

/** The features are made from the text or, which is quicker, from the price. */
export function openRecords(all, input = 'text') {
  const lines = all.map((record) => JSON.stringify(record)).join('\n');
  const roles = [
    { column: 'label', role: 'label' },
    { column: input, role: input === 'text' ? 'text' : 'features' },
  ];
  return open({ 'a.jsonl': lines }, { roles, onlyGivenInputs: true });
}

/** How many of the kept rows have each value of a column. */
export function tally(all, kept, column) {
  const counts = {};
  for (const row of kept) counts[all[row][column]] = (counts[all[row][column]] ?? 0) + 1;
  return counts;
}
