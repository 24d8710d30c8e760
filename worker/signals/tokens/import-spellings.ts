/** Stands for bytes that are only part of a character. */
export const FRAGMENT = '\ufffd';

const bytesOf = (text: string): number[] => [...new TextEncoder().encode(text)];

/** GPT-2's alphabet: a printable byte stands for itself, and the others are numbered from U+0100. */
const unprintable = Array.from({ length: 256 }, (_, byte) => byte).filter(
  (byte) => byte <= 0x20 || (byte >= 0x7f && byte <= 0xa0) || byte === 0xad,
);

/** A special token may hold letters from outside the alphabet, which stand for themselves. */
export function byteLevelBytes(token: string): number[] {
  return Array.from(token).flatMap((letter) => {
    const code = letter.charCodeAt(0);
    return code < 0x100 ? code : (unprintable[code - 0x100] ?? bytesOf(letter));
  });
}

/** The bytes of "<0x0A>" or "bytes:\xe2\x80". */
function escapedBytes(token: string): number[] | undefined {
  if (/^<0x[\da-f]{2}>$/i.test(token)) return [parseInt(token.slice(3, 5), 16)];
  if (!token.startsWith('bytes:')) return undefined;
  const parts = token.slice(6).split(/\\x([\da-f]{2})/i);
  return parts.flatMap((part, at) => (at % 2 === 1 ? parseInt(part, 16) : bytesOf(part)));
}

/**
 * Servers give tokens decoded, or as the vocabulary spells them: "▁a", "Ġa", "<0x0A>", "bytes:\xe2".
 * A character whose bytes are spread over tokens goes to the last of them.
 */
export function decodedTokens(tokens: string[], text: string): string[] {
  const isMarked = (mark: string): boolean =>
    tokens.some((token) => token.includes(mark)) && !text.normalize().includes(mark);
  const [isByteLevel, isSentencePiece] = [isMarked('Ġ') || isMarked('Ċ'), isMarked('▁')];
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  return tokens.map((token) => {
    const bytes = isByteLevel ? byteLevelBytes(token) : escapedBytes(token);
    if (bytes) return decoder.decode(Uint8Array.from(bytes), { stream: true });
    return isSentencePiece ? token.replaceAll('▁', ' ') : token;
  });
}
