import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { methodReference, referencePath } from './method-reference.ts';

test('the method reference matches the declarations (npx tsx scripts/method-reference.ts)', () => {
  expect(readFileSync(referencePath, 'utf8').replaceAll('\r', '')).toBe(methodReference());
});
