import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { CpuDevice } from '../worker/compute/cpu-device.ts';
import { planOf, tensor } from '../worker/compute/device.ts';
import { blobs, open, openRows } from '../worker/curation.fixture.ts';
import { listMethods } from '../worker/methods/registry.ts';
import { queriesCsv } from './winnow.fixture.ts';

/** By then a training step has moments and biases that are not zero. */
const RECORDED_CALL = 4;

/** Every ONNX operator that the engine's source names. */
export function operatorsInSource() {
  const root = fileURLToPath(new URL('../worker/', import.meta.url));
  const sources = readdirSync(root, { recursive: true, encoding: 'utf8' })
    .filter((name) => /\.ts$/.test(name) && !/\.(test|fixture)\.ts$|devices[\\/]/.test(name))
    // A pretrained model's graph is run by ONNX Runtime alone, and is held to PyTorch by its own tests.
    .filter((name) => !/encoders[\\/]convert|signals[\\/]local/.test(name))
    .map((name) => readFileSync(root + name, 'utf8'));
  const mentions = /\b(?:operation|apply|map)\(\s*(?:operator:)?((?:[\s|]*'[A-Z]\w+')+)/g;
  const lists = [...sources.join('\n').matchAll(mentions)].map(([, list]) => list);
  return [...new Set(lists.join().match(/\w+/g))].sort();
}

/** Calls that real data seldom makes, and on which runtimes are known to differ. */
async function useAwkwardCalls() {
  const floats = (values, ...shape) => tensor(Float32Array.from(values), ...shape);
  const places = (values, ...shape) => tensor(BigInt64Array.from(values, BigInt), ...shape);
  const run = (key, inputs, make) => {
    const build = (graph) => {
      const typed = ([name, { data }]) =>
        graph.input(name, data instanceof BigInt64Array ? 'int64' : 'float32');
      return make(...Object.entries(inputs).map(typed));
    };
    return new CpuDevice().run({ key, build }, inputs);
  };
  await run('ties', { x: floats([1, 3, 3, 0, 0, 0], 2, 3) }, (x) => ({
    first: x.argmax(1),
    largest: x.largest(2),
    winners: x.graph.operation('Hardmax', [x], {}, ['float32'])[0],
  }));
  await run('extremes', { x: floats([5e-10, 1e-6, -1e-3, 0.09, 0.11, -60, 200], 1, 7) }, (x) => ({
    ratio: x.map('Tanh').div(x),
    sign: x.map('Relu').map('Sign').add(x.map('Sign')),
    chances: x.map('Softmax'),
  }));
  const repeats = { x: floats([1, 2, 3, 4], 2, 2), rows: places([1, 1], 2, 1) };
  await run('repeats', repeats, (x, rows) => ({ sums: x.addToRows(rows, x) }));
}

function halfLabelled({ rows, labels }) {
  return openRows(
    rows,
    labels.map((label, row) => (2 * row < rows.length ? label : '""')),
  );
}

async function useEveryMethod() {
  const { rows, labels } = blobs({ count: 90, width: 6, classes: 3, noise: 0.1 });
  const numbers = await openRows(rows, labels);
  const texts = await open({ 'queries.csv': queriesCsv() });
  for (const { id, needs } of listMethods()) {
    const curation = needs.includes('text') ? texts : numbers;
    const { unavailable } = curation.summary.methods.find((method) => method.id === id);
    if (!unavailable) await curation.select({ method: id, budget: { count: 12 }, seed: 0 });
  }
  const queue = { budget: { count: 4 }, seed: 0 };
  const partly = await halfLabelled({ rows, labels });
  for (const { id } of listMethods('queue')) await partly.queue({ ...queue, method: id });
  await partly.queue({ ...queue, method: 'usl', parameters: { trained: true } });
  // With this many weights, influence is approximated.
  const wide = await halfLabelled(blobs({ count: 60, width: 110, classes: 10 }));
  await wide.queue({ ...queue, method: 'influence' });
  await partly.queue({ ...queue, method: 'eer', parameters: { posterior: 'dropout' } });
  await numbers.schedule({ method: 'acs', budget: { percent: 50 }, epochs: 4 });
  await numbers.audit();
}

/** A real call of each program that the methods run, with the CPU's answer. Sizes count as one. */
export async function recordCalls() {
  const calls = new Map();
  const { runNow } = CpuDevice.prototype;
  // Not a spy, which would keep the tensors of every call.
  CpuDevice.prototype.runNow = function (program, inputs) {
    const expected = runNow.call(this, program, inputs);
    const key = program.key.replace(/\d+/g, 'n');
    const count = (calls.get(key)?.count ?? 0) + 1;
    if (count > RECORDED_CALL) return expected;
    const call = { key, count, plan: planOf(program), resident: program.resident };
    calls.set(key, { ...call, ...structuredClone({ inputs, expected }) });
    return expected;
  };
  try {
    await useAwkwardCalls();
    await useEveryMethod();
  } finally {
    CpuDevice.prototype.runNow = runNow;
  }
  return [...calls.values()];
}
