import { UsageError } from '../../protocol/errors.ts';
import { quoted } from '../../protocol/words.ts';

export const GIGABYTE = 2 ** 30;

export function formatBytes(bytes: number): string {
  if (bytes < GIGABYTE) return `${Math.ceil(bytes / 2 ** 20)} MB`;
  return `${Number((bytes / GIGABYTE).toFixed(2))} GB`;
}

/** In bytes, the size that an environment variable gives in gigabytes. */
export function gigabytesIn(variable: string): number | undefined {
  const given = process.env[variable];
  if (!given) return undefined;
  const bytes = Number(given) * GIGABYTE;
  if (bytes > 0) return bytes;
  throw new UsageError(`${variable} is a positive number of gigabytes, not ${quoted(given)}.`);
}
