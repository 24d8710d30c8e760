import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';

/** Writes files under `root`, all executable so that any can stand in for a program. */
export function writeFiles(root: string, files: Record<string, string>): void {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text, { mode: 0o755 });
  }
}

/** A folder that lasts for the current test. */
export function projectWith(files: Record<string, string>): string {
  const root = mkdtempSync(join(tmpdir(), 'winnow set-up '));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  writeFiles(root, files);
  return root;
}

/** The least of ONNX Runtime's two packages that a build copies. */
export const onnxRuntimeFiles = {
  'node_modules/onnxruntime-node/package.json': '{"version": "1", "scripts": {"postinstall": "x"}}',
  'node_modules/onnxruntime-node/dist/index.js': '',
  'node_modules/onnxruntime-node/bin/linux/libonnxruntime.so.1': '',
  'node_modules/onnxruntime-common/package.json': '{}',
  'node_modules/onnxruntime-common/dist/index.js': '',
};
