import type { SourceFile } from '../subset/source-files.ts';
import type { StoredReader } from './stored-file.ts';

/** Their libraries are loaded only when such a file is met. */
const storedFormats = [
  {
    name: 'parquet',
    signature: /^PAR1/,
    load: (): Promise<StoredReader> => import('../parquet/source.ts'),
  },
  {
    name: 'arrow',
    signature: /^(ARROW1|\xff{4})/,
    load: (): Promise<StoredReader> => import('../arrow/source.ts'),
  },
] as const;

export function storedFormatOf({
  origin,
  verbatim,
}: SourceFile): (typeof storedFormats)[number] | undefined {
  const head = origin && !verbatim ? origin.source.head.toString('latin1', 0, 8) : '';
  return storedFormats.find(({ signature }) => signature.test(head));
}
