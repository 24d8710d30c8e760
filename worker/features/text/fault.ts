export const VISIBLE = /[^\s\p{Cc}\p{Cf}]/u;

/** Why the built-in features cannot describe a text; undefined when they can. */
export function textFault(text: string | null): string | undefined {
  if (text === null) return 'the text is missing';
  return VISIBLE.test(text) ? undefined : 'the text is blank';
}
