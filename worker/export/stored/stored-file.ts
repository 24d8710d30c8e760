/** What cutting a Parquet file and an Arrow file have in common. */
import { Job } from '../../compute/job.ts';
import { withRandomAccess, type RandomAccess } from '../../formats/records/random-access.ts';
import type { Fields } from '../../formats/records/value.ts';
import type { ByteSource } from '../../formats/source.ts';
import type { SourceFile } from '../subset/source-files.ts';

/** What a label's column can hold: one such value a row, or a list of them. */
export type LeafType = {
  isList: boolean;
  /** For lists that must all have this length. */
  size?: number;
} & (
  | { kind: 'integer'; bits: number; signed: boolean }
  | { kind: 'decimal'; precision: number; scale: number }
  | { kind: 'float' | 'boolean' | 'string' }
);

export interface StoredField {
  name: string;
  /** The same for fields whose values can be written as one another's. */
  signature: string;
  nullable: boolean;
  /** The type of the member at `path` inside it. Undefined for one that cannot hold a new label. */
  leafAt(path: string[]): LeafType | undefined;
}

export interface StoredSchema {
  fields: StoredField[];
  metadata: Map<string, string>;
}

export interface StoredReader {
  schemaOf(file: SourceFile, job: Job): Promise<StoredSchema>;
  /** Shows those of the ascending `rows` that lie in the file, with their fields `names`. */
  visitRecords(
    file: SourceFile,
    names: Set<string>,
    rows: Int32Array,
    job: Job,
    visit: (record: Fields, row: number) => void,
  ): Promise<void>;
}

export function withAccess<T>(
  { origin }: SourceFile,
  job: Job,
  use: (access: RandomAccess) => Promise<T>,
): Promise<T> {
  // Unpacking reports a stage of its own, which would flicker against the export's.
  return withRandomAccess(origin?.source as ByteSource, new Job(undefined, job.flag), use);
}

/** `withAccess` for a generator: the file stays open until that ends or is abandoned. */
export async function* whileOpen<Item>(
  file: SourceFile,
  job: Job,
  use: (access: RandomAccess) => AsyncIterable<Item>,
): AsyncGenerator<Item> {
  let close = (): void => {};
  const access = await new Promise<RandomAccess>((resolve, reject) => {
    withAccess(file, job, (opened) => {
      resolve(opened);
      return new Promise<void>((done) => (close = done));
    }).catch(reject);
  });
  try {
    yield* use(access);
  } finally {
    close();
  }
}
