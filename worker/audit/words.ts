/** A text's words as numbers, the same whatever its case, accents, width and punctuation. */
import { folded } from '../dataset/filter/text.ts';
import { UNSPACED } from '../dataset/texts.ts';

const WORDS = new RegExp(`[${UNSPACED}]|(?:(?![${UNSPACED}])[\\p{L}\\p{M}\\p{N}])+`, 'gu');
const [FNV_START, FNV_PRIME] = [0x811c9dc5 | 0, 0x01000193];

/** Unicode's General Punctuation: the curly quotes and dashes of much otherwise plain text. */
const PUNCTUATION = { first: 0x2000, last: 0x206f };

function hashOf(word: string): number {
  let hash = FNV_START;
  for (let at = 0; at < word.length; at++) hash = Math.imul(hash ^ word.charCodeAt(at), FNV_PRIME);
  return hash;
}

/** Each word's hash, and its offsets in `text`, from and to. */
export function placedWords(text: string): { hash: number; start: number; end: number }[] {
  return Array.from(text.matchAll(WORDS), ({ 0: word, index: start }) => ({
    hash: hashOf(folded(word)),
    start,
    end: start + word.length,
  }));
}

/** The hashes of `placedWords`. Plain text is read in one pass, without making a string. */
export function wordHashes(text: string): number[] {
  const hashes: number[] = [];
  let [hash, isInWord] = [FNV_START, false];
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code > 127 && (code < PUNCTUATION.first || code > PUNCTUATION.last))
      return placedWords(text).map((word) => word.hash);
    const lower = code | 32;
    if ((lower >= 97 && lower <= 122) || (code >= 48 && code <= 57)) {
      hash = Math.imul(hash ^ lower, FNV_PRIME);
      isInWord = true;
    } else if (isInWord) {
      hashes.push(hash);
      hash = FNV_START;
      isInWord = false;
    }
  }
  if (isInWord) hashes.push(hash);
  return hashes;
}
