/** Compiles the WebAssembly kernels into dist/kernels/. */
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import wabt from 'wabt';

const from = new URL('../../worker/compute/kernels/', import.meta.url);
const to = new URL('../../dist/kernels/', import.meta.url);

const { parseWat } = await wabt();
mkdirSync(to, { recursive: true });
for (const name of readdirSync(from).filter((each) => each.endsWith('.wat'))) {
  const module = parseWat(name, readFileSync(new URL(name, from), 'utf8'), { threads: true });
  const binary = module.toBinary({}).buffer;
  // Throws on an invalid module. wabt's own check is not told that shared memory is allowed.
  new WebAssembly.Module(new Uint8Array(binary));
  writeFileSync(new URL(name.replace(/wat$/, 'wasm'), to), binary);
}
