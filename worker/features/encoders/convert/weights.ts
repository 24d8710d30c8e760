import { InputError } from '../../../../protocol/errors.ts';
import { quoted } from '../../../../protocol/words.ts';
import { Job } from '../../../compute/job.ts';
import { readSafetensors } from '../../../formats/arrays/safetensors.ts';
import { openSource } from '../../../formats/source.ts';

/** Row after row, as PyTorch stores it. */
export interface Weight {
  shape: number[];
  values: Float32Array;
}

export function transposed<Cells extends Float32Array | Int8Array>(
  cells: Cells,
  rows: number,
): Cells {
  const columns = cells.length / rows;
  const result = cells.slice() as Cells;
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      result[column * rows + row] = cells[row * columns + column];
    }
  }
  return result;
}

/** A checkpoint's tensors, by the names that the bare model has in Transformers. */
export class Weights {
  private readonly path: string;
  private readonly tensors: Map<string, Weight>;

  constructor(path: string, tensors: Map<string, Weight>) {
    this.path = path;
    this.tensors = tensors;
  }

  static async read(path: string): Promise<Weights> {
    const tensors = new Map<string, Weight>();
    const tables = await readSafetensors(await openSource(path), { job: new Job() });
    for (const { part = '', rowCount, columns } of tables) {
      const [column] = columns;
      if (column.kind !== 'vector' && column.kind !== 'number') continue;
      const shape = [rowCount, ...(column.kind === 'vector' ? column.shape : [])];
      const values =
        column.values instanceof Float32Array ? column.values : Float32Array.from(column.values);
      // A model with a head nests the encoder under its name; early BERT used TensorFlow's names.
      const name = part
        .replace(/^(bert|roberta|distilbert|mpnet|vit|dinov2|resnet)\./, '')
        .replace(/(?<=LayerNorm\.)gamma$/, 'weight')
        .replace(/(?<=LayerNorm\.)beta$/, 'bias');
      tensors.set(name, { shape, values });
    }
    return new Weights(path, tensors);
  }

  find(name: string): Weight | undefined {
    return this.tensors.get(name);
  }

  get(name: string): Weight {
    const weight = this.find(name);
    if (weight) return weight;
    throw new InputError(
      `${this.path} has no tensor ${quoted(name)}, which config.json calls for.`,
    );
  }
}
