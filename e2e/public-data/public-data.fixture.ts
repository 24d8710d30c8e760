import { resolve } from 'node:path';

export function publicFile(name) {
  const folder = process.env.WINNOW_PUBLIC_DATA;
  if (!folder) throw new Error('Set WINNOW_PUBLIC_DATA to the folder of public data sets.');
  return resolve(folder, name);
}
