import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Gives the whole run a temporary folder of its own, and removes it afterwards. */
export default function setUp() {
  const folder = mkdtempSync(join(tmpdir(), 'winnow-tests-'));
  Object.assign(process.env, { TMPDIR: folder, TEMP: folder, TMP: folder });
  // No test may find the models or the token of whoever runs it, or fill that person's cache.
  for (const name of ['HF_HUB_CACHE', 'HUGGINGFACE_HUB_CACHE', 'HF_TOKEN', 'WINNOW_MODEL_DIR'])
    Reflect.deleteProperty(process.env, name);
  process.env.HF_HOME = join(folder, 'huggingface');
  return () => rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
}
