import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

export function emptyFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'winnow-project-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export const contentsIn = (folder, more = {}) => ({
  sources: [{ path: join(folder, 'x.csv'), part: 'data', isFolder: false, sha256: 'a'.repeat(64) }],
  reading: {},
  rows: { train: 10, validation: 0, test: 0 },
  roles: { label: ['y'] },
  history: { edits: [{ drop: [1] }], applied: 1 },
  runs: [],
  comparisons: [],
  view: {},
  ...more,
});
