import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { open } from '../../curation.fixture.ts';
import { folderOf } from '../../features/encoders/expectations.fixture.ts';

export const chats = Array.from({ length: 24 }, (_, row) => ({
  instruction: `What is the thing numbered ${row}?`,
  output: `It is ${'another one, '.repeat(row % 5)}in the end ${row * 7}.`,
}));

export function openRecords(records, options = {}) {
  return open({ 'rows.jsonl': records.map((each) => JSON.stringify(each)).join('\n') }, options);
}

/** What `scoreByModel` gives, with the file that it wrote and that file's lines. */
export async function scored(curation, models, job) {
  const output = join(folderOf(), 'scores.jsonl');
  const result = await curation.scoreByModel({ ...models, output }, job);
  const lines = readFileSync(output, 'utf8').trim().split('\n');
  return { ...result, output, lines: lines.map((line) => JSON.parse(line)) };
}
