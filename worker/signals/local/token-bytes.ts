/** The text that a vocabulary's tokens stand for. */
import { byteLevelBytes } from '../tokens/import-spellings.ts';

export function bytesOfToken(spelling: string, isByteLevel: boolean): Uint8Array {
  if (isByteLevel) return Uint8Array.from(byteLevelBytes(spelling));
  const [, hex] = /^<0x([\dA-F]{2})>$/.exec(spelling) ?? [];
  return hex ? Buffer.from(hex, 'hex') : Buffer.from(spelling.replaceAll('▁', ' '));
}

/** A character that is split over several tokens goes to the last of them. */
export function spelled(tokens: Uint8Array[]): string[] {
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  return tokens.map((bytes) => decoder.decode(bytes, { stream: true }));
}
