/** The text that a vocabulary's tokens stand for. */

/** A byte-level vocabulary spells printable bytes as themselves, and the rest from U+0100 on. */
const unprintable = Array.from({ length: 256 }, (_, byte) => byte).filter(
  (byte) => byte <= 0x20 || (byte >= 0x7f && byte <= 0xa0) || byte === 0xad,
);

export function bytesOfToken(spelling: string, isByteLevel: boolean): Uint8Array {
  if (isByteLevel) {
    const codes = Array.from(spelling, (character) => character.charCodeAt(0));
    return Uint8Array.from(codes, (code) => (code < 0x100 ? code : unprintable[code - 0x100]));
  }
  const [, hex] = /^<0x([\dA-F]{2})>$/.exec(spelling) ?? [];
  return hex ? Buffer.from(hex, 'hex') : Buffer.from(spelling.replaceAll('▁', ' '));
}

/** A character that is split over several tokens goes to the last of them. */
export function spelled(tokens: Uint8Array[]): string[] {
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  return tokens.map((bytes) => decoder.decode(bytes, { stream: true }));
}
