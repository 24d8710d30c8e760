interface Listed {
  title: string;
  group: string;
}

function folded(text: string): string {
  return text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
}

/** Lower is better. Infinity where the word occurs nowhere. */
function distance(word: string, { title, group }: Listed): number {
  const words = folded(title).split(/[^\p{L}\p{N}]+/u);
  if (words.includes(word)) return 0;
  if (words.some((each) => each.startsWith(word))) return 1;
  if (folded(title).includes(word)) return 2;
  return folded(group).includes(word) ? 3 : Infinity;
}

/** The entries that have every typed word: best first, and among equals the shortest. */
export function matching<Entry extends Listed>(entries: Entry[], typed: string): Entry[] {
  const words = folded(typed).split(/\s+/).filter(Boolean);
  if (words.length === 0) return entries;
  return entries
    .map((entry) => ({ entry, far: words.reduce((sum, word) => sum + distance(word, entry), 0) }))
    .filter(({ far }) => far < Infinity)
    .sort((a, b) => a.far - b.far || a.entry.title.length - b.entry.title.length)
    .map(({ entry }) => entry);
}
