/** `text` as a cell between separators that start with `mark`, in quotes only if it needs them. */
export function quotedCell(text: string, mark = ','): string {
  return text.includes(mark) || /["\n\r]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
