import type { TextColumn, VectorColumn } from '../table.ts';
import { VectorBuilder } from '../vector-text/builder.ts';
import { PROBED_CELLS, vectorShapeOf } from '../vector-text/shape.ts';
import { isMissing, isPlaceholder, tidy } from './cells.ts';
import { TextBuilder } from './text-builder.ts';

/**
 * Collects a column as text until its first filled cells show it to hold vectors, and from then on
 * as those, so that a large file's vectors are never held as text.
 */
export class CellBuilder {
  content: TextBuilder | VectorBuilder = new TextBuilder();
  private readonly lineCount: number;
  private probed = 0;

  /** `lineCount` is about how many lines the rows take. */
  constructor(lineCount: number) {
    this.lineCount = lineCount;
  }

  push(cell: string): void {
    const { content } = this;
    if (content instanceof VectorBuilder) return content.push(filled(tidy(cell)));
    content.push(cell);
    if (this.probed === PROBED_CELLS || content.values.at(-1) === null) return;
    if (++this.probed === PROBED_CELLS) this.probe(content.values);
  }

  finish(name: string): TextColumn | VectorColumn {
    return this.content.finish(name);
  }

  private probe(values: (string | null)[]): void {
    const cells = values.map((text) => filled(text ?? ''));
    const shape = vectorShapeOf(cells.filter(Boolean));
    if (!shape) return;
    // numpy breaks a long vector over many lines.
    const linesPerRow =
      cells.reduce((sum, cell) => sum + cell.split('\n').length, 0) / cells.length;
    this.content = new VectorBuilder(shape, Math.ceil((1.5 * this.lineCount) / linesPerRow));
    for (const cell of cells) this.content.push(cell);
  }
}

function filled(text: string): string {
  return isMissing(text) || isPlaceholder(text) ? '' : text;
}
