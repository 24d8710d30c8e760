import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratch } from './data.ts';

/**
 * A slow result, which is made once, so that a stopped suite goes on where it was. `inputs` must
 * hold all that it depends on, such as a judge's settings and the rows that it trains on.
 */
export function kept<Result>(inputs: unknown, make: () => Result): Result {
  mkdirSync(scratch('kept'), { recursive: true });
  const digest = createHash('sha256').update(JSON.stringify(inputs)).digest('hex');
  const path = join(scratch('kept'), `${digest.slice(0, 24)}.json`);
  if (!existsSync(path)) writeFileSync(path, JSON.stringify(make()));
  return JSON.parse(readFileSync(path, 'utf8'));
}
