import type { ByteSource } from './source.ts';
import type { ReadOptions, Table } from './table.ts';

export interface Format {
  /** Whether the content carries this format's signature. */
  recognises(source: ByteSource): boolean | Promise<boolean>;
  /** Names that promise this format, so that a damaged file gets this reader's message. */
  extensions: string[];
  /**
   * A file of named arrays gives a table for each. A reader that needs a heavy library is imported
   * here, on first use.
   */
  read(source: ByteSource, options: ReadOptions): Promise<Table | Table[]>;
}
