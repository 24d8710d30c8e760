/** An English model makes little of other languages, so a minority of this size is enough. */
const LEAST_FOREIGN_SHARE = 0.1;
const DETECTED_CHARACTERS = 300;
/** Short English texts often score a little higher as some other language. */
const FOREIGN_BELOW = 0.8;

/** Whether enough of the texts are in languages other than English to need a multilingual model. */
export async function needsMultilingual(texts: string[]): Promise<boolean> {
  const { eld } = await import('eld/extrasmall');
  const worded = texts
    .map((text) => text.slice(0, DETECTED_CHARACTERS))
    .filter((text) => /\p{L}{2}/u.test(text));
  const foreign = worded.filter((text) => {
    // The detector knows sixty languages; other scripts need no detector.
    const letters = text.replace(/\P{L}/gu, '');
    if (2 * letters.replace(/\P{sc=Latin}/gu, '').length < letters.length) return true;
    const result = eld.detect(text);
    const scores = result.getScores();
    return result.isReliable() && (scores.en ?? 0) < FOREIGN_BELOW * scores[result.language];
  });
  return foreign.length > 0 && foreign.length >= LEAST_FOREIGN_SHARE * worded.length;
}

/** Gives a text's language as an ISO 639-1 code; null for a text without letters. */
export async function languageDetector(): Promise<(text: string) => string | null> {
  const { eld } = await import('eld/extrasmall');
  return (text) => {
    const result = eld.detect(text.slice(0, DETECTED_CHARACTERS));
    const scores = result.getScores();
    const mayBeEnglish = (scores.en ?? 0) >= FOREIGN_BELOW * scores[result.language];
    return mayBeEnglish ? 'en' : result.language || null;
  };
}
