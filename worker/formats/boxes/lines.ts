/** Each with its line end, so that joining them gives the text again. */
export function linesOf(text: string): string[] {
  return text.match(/[^\r\n]*(\r*\n|\r)|[^\r\n]+/g) ?? [];
}

/** A number as annotation tools write one, some of them with a decimal comma. NaN for other text. */
export function coordinateOf(text: string): number {
  const value = text.trim() === '' ? NaN : Number(text.replace(',', '.'));
  return Number.isFinite(value) ? value : NaN;
}
