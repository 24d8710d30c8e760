import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { copyOnnxRuntime } from './onnx-runtime.mjs';
import { onnxRuntimeFiles, projectWith } from './project.fixture.ts';

const source = 'node_modules/onnxruntime-node';

test('the copy has every platform and a licence, but no install script and no CUDA', () => {
  const root = projectWith({
    ...onnxRuntimeFiles,
    [`${source}/script/install.js`]: '',
    [`${source}/bin/linux/libonnxruntime_providers_cuda.so`]: '',
    [`${source}/bin/darwin/libonnxruntime.1.dylib`]: '',
    [`${source}/bin/darwin/libonnxruntime.1.31.1.dylib`]: '',
  });
  copyOnnxRuntime(root);
  const copy = join(root, 'dist', source);
  expect(readdirSync(copy).sort()).toEqual(['LICENSE', 'bin', 'dist', 'package.json']);
  expect(readdirSync(join(copy, 'bin/linux'))).toEqual(['libonnxruntime.so.1']);
  expect(readdirSync(join(copy, 'bin/darwin'))).toEqual(['libonnxruntime.1.dylib']);
  expect(JSON.parse(readFileSync(join(copy, 'package.json'), 'utf8'))).toEqual({ version: '1' });
});
