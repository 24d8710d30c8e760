import { mkdtempSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openDataset } from '../../curation.ts';

/** Exports all that `edits` and `run` leave. */
export async function exported(paths, { edits = [], run, format = 'folder', ...options } = {}) {
  const curation = await openDataset([paths].flat(), { threads: 0, cache: false, ...options });
  for (const edit of edits) curation.edit({ edit });
  const path = join(
    mkdtempSync(join(tmpdir(), 'winnow-layouts-')),
    format === 'zip' ? 'out.zip' : 'out',
  );
  const all = { method: 'none', ...run };
  const warnings = await curation.export(all, { content: 'dataset', format, side: 'kept' }, path);
  const text = (name) => readFileSync(join(path, name), 'utf8');
  return { path, warnings, text, kept: [...(await curation.select(all)).kept] };
}

export const relabel = (row, box, label) => ({ row, box, change: 'relabel', label });
export const drop = (row, box) => ({ row, box, change: 'drop' });
