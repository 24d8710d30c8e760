import type { Corpus, Segment } from '../../dataset/corpus/corpus.ts';

export function textOf(segments: Segment[]): string {
  return segments.map(({ text }) => text).join('');
}

/** The rows, of every split, that have something to be trained on. */
export function scorableRows(corpus: Corpus): number[] {
  const rows = Array.from({ length: corpus.rowCount }, (_, row) => row);
  return rows.filter((row) => corpus.segments(row).some(({ text, target }) => target && text));
}

/** From start to end, the end excluded, in code points: as Python and its tokenizers count. */
function targetSpans(segments: Segment[]): [number, number][] {
  const spans: [number, number][] = [];
  let start = 0;
  for (const { text, target } of segments) {
    const end = start + Array.from(text).length;
    if (target && end > start) spans.push([start, end]);
    start = end;
  }
  return spans;
}

/** A row as the curator's own scoring script needs it. */
export function textRecord(corpus: Corpus, row: number): object {
  const segments = corpus.segments(row);
  return {
    index: row,
    id: corpus.idOf?.(row) ?? row,
    text: textOf(segments),
    target_spans: targetSpans(segments),
  };
}
