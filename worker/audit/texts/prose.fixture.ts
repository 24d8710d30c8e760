import { Random } from '../../compute/random.ts';

/** Seeded made-up texts, and the slips that make copies of them. */
export function prose(seed = 1) {
  const random = new Random(seed);
  const letter = () => 'abcdefghijklmnoprstuvw'[random.below(22)];
  const vocabulary = Array.from({ length: 3000 }, () =>
    Array.from({ length: 3 + random.below(5) }, letter).join(''),
  );
  const words = (count) =>
    Array.from({ length: count }, () => vocabulary[random.below(1 + random.below(3000))]).join(' ');
  const mistyped = (text, count = 1) => {
    const at = random.below(text.length - 1);
    const [a, b] = [text[at], text[at + 1]];
    const typed = [b + a, b, letter() + b, letter() + a + b][random.below(4)];
    const changed = text.slice(0, at) + typed + text.slice(at + 2);
    return count > 1 ? mistyped(changed, count - 1) : changed;
  };
  return { random, words, mistyped };
}

export function jsonLines(records) {
  return records
    .map((record) => JSON.stringify(typeof record === 'string' ? { text: record } : record))
    .join('\n');
}
