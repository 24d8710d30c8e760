import { analyse } from 'chardet';
import iconv from 'iconv-lite';

const WESTERN = 'windows-1252';

/** Windows writes supersets of the standards that chardet names. */
const supersets: Record<string, string> = {
  'ISO-8859-1': WESTERN,
  'ISO-8859-9': 'windows-1254',
  'EUC-KR': 'cp949',
};

const latinPages = new Set([WESTERN, 'windows-1250', 'windows-1254', 'ISO-8859-2']);

/** Points of chardet's confidence by which another Latin page must beat the commonest one. */
const LATIN_MARGIN = 10;

/** A few words leave the East Asian encodings tied. Wrong ones rarely give kana or pure Hangul. */
const tieBreakers: [page: string, script: RegExp][] = [
  ['Shift_JIS', /[ぁ-ヶ]/],
  ['cp949', /^[ 가-힣]+$/],
  ['GB18030', /[一-龥]/],
];

/** The likeliest legacy encoding of `lines`, which hold one character a byte. */
export function guessCodePage(lines: string[]): string {
  const text = lines.join('\n');
  // Accents stand alone among ASCII letters; other scripts come in runs of high bytes.
  const inRuns = text.match(/[\x80-\xff]{3,}|(?<![a-z])[\x80-\xff]{2}(?![a-z])/gi)?.join('') ?? '';
  const latin = inRuns.length < 0.4 * text.replace(/[^\x80-\xff]/g, '').length;
  // Numbers and English column values would drown the few words that tell scripts apart.
  const words = text.match(latin ? /[a-z\x80-\xff]+/gi : /(?:[\x80-\xff][@-~]?)+/g) ?? [];
  const sample = Buffer.from(` ${words.join(' ')} `, 'latin1');

  const matches = analyse(sample)
    .map(({ name, confidence }) => ({ name: supersets[name] ?? name, confidence }))
    .filter(({ name }) => !/^(UTF|ASCII|ISO-2022)/.test(name) && latinPages.has(name) === latin)
    .filter(({ name }) => iconv.encodingExists(name))
    .filter(({ name }) => !/[\x80-\x9f\ufffd]/.test(iconv.decode(sample, name)));
  const western = matches.find(({ name }) => name === WESTERN);
  if (western && matches[0].confidence < western.confidence + LATIN_MARGIN) return WESTERN;
  const tied = matches.filter(({ confidence }) => confidence === matches[0].confidence);
  const told = tieBreakers.find(
    ([page, script]) =>
      tied.some(({ name }) => name === page) && script.test(iconv.decode(sample, page)),
  );
  return told?.[0] ?? tied[0]?.name ?? WESTERN;
}
