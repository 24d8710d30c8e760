import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { Job } from '../../compute/job.ts';
import { Random } from '../../compute/random.ts';
import { blobs, npyOf, open, openRows, writeFiles } from '../../curation.fixture.ts';
import { writeModel } from '../../export/model.ts';
import { originOf } from '../../export/recipe.ts';
import { encodeSafetensors, readTensorFile } from '../../formats/tensor-file.ts';
import { planCompression } from './compress.ts';
import { fileNetwork } from './file-network.ts';
import { outputClasses } from './output-classes.ts';

const { rows, labels } = blobs({ count: 200, width: 6, classes: 3 });
const random = new Random(2);
const filled = (name, shape, valueAt = () => random.normal()) => {
  const length = shape.reduce((size, axis) => size * axis);
  return { name, shape, values: Float32Array.from({ length }, (_, at) => valueAt(at)) };
};
const identity = (name, outputs, inputs) =>
  filled(name, [outputs, inputs], (at) => Number(Math.floor(at / inputs) === at % inputs));
const saved = (tensors) => writeFiles({ 'm.safetensors': encodeSafetensors(tensors, {}) })[0];
const run = async ({ workspace }, model, more = {}) => {
  const request = { model, method: 'corenet', budget: { percent: 60 }, seeds: 1, ...more };
  const parameters = { attempts: 2, probes: 32 };
  const plan = await planCompression(workspace, { parameters, ...request }, new Job());
  return { ...(await plan.network()), origin: originOf(workspace) };
};

async function exported(compressed) {
  const path = join(dirname(writeFiles({ empty: '' })[0]), 'sparse.safetensors');
  await writeModel(compressed, path, new Job());
  const [{ tensors }, bytes] = [await readTensorFile(path, new Job()), readFileSync(path)];
  const header = JSON.parse(bytes.toString('utf8', 8, 8 + bytes.readUInt32LE()));
  return { path, tensors, metadata: header.__metadata__ };
}

/** As PyTorch would run the modules, in plain loops. */
function forward(tensors, modules, row) {
  const of = (name) => tensors.find((tensor) => tensor.name === name)?.values;
  return modules.reduce((x, name) => {
    if (name === 'relu') return x.map((value) => Math.max(0, value));
    const [w, b, mean, variance] = ['weight', 'bias', 'running_mean', 'running_var'].map((part) =>
      of(`${name}.${part}`),
    );
    if (mean) return x.map((v, i) => ((v - mean[i]) / Math.sqrt(variance[i] + 1e-5)) * w[i] + b[i]);
    return Array.from({ length: w.length / x.length }, (_, i) =>
      x.reduce((sum, value, j) => sum + value * w[i * x.length + j], b?.[i] ?? 0),
    );
  }, row);
}
const argmax = (values) => values.indexOf(Math.max(...values));
const curation = await openRows(rows, labels);

test.each([
  ['vectors', (part) => npyOf(part), 'npy'],
  ['a table', (part) => `a,b,c,d,e,f\n${part.join('\n')}\n`, 'csv'],
])('the exported proxy has its reported accuracy on the embedding of %s', async (_, spell, end) => {
  const shifted = rows.map((row) => row.map((value, at) => (at < 5 ? value * 7 ** at + 50 : 3)));
  const [testFile, testLabelsFile, labelsFile] = writeFiles({
    [`test.${end}`]: spell(shifted.slice(120)),
    'test-y.csv': `label\n${labels.slice(120).join('\n')}\n`,
    'y.csv': `label\n${labels.slice(0, 120).join('\n')}\n`,
  });
  const options = { labelsFile, testFiles: [testFile], testLabelsFile };
  const own = await open({ [`x.${end}`]: spell(shifted.slice(0, 120)) }, options);
  const compressed = await run(own, undefined, { budget: { percent: 25 } });
  const [{ tensors, metadata }, embedding] = [await exported(compressed), own.embedding()];
  const width = own.summary.dimensions;
  const right = labels.filter((label, row) => {
    const features = [...embedding.subarray(width * row, width * (row + 1))];
    return row >= 120 && argmax(forward(tensors, ['0', 'relu', '2'], features)) === label;
  });
  expect(compressed.report.denseAccuracy).toBeGreaterThan(95);
  expect(compressed.report.result.accuracy).toBeGreaterThan(50);
  expect((100 * right.length) / 80).toBe(compressed.report.result.accuracy);
  expect(JSON.parse(metadata.recipe)).toMatchObject({ method: 'corenet', budget: '25%', seed: 0 });
});

test('batch norm is folded for pruning, and exported as it came', async () => {
  const tensors = [
    filled('net.0.weight', [12, 6]),
    ...['weight', 'bias', 'running_mean'].map((part) => filled(`net.1.${part}`, [12])),
    filled('net.1.running_var', [12], () => 0.1 + random.next()),
    { name: 'net.1.num_batches_tracked', shape: [], values: BigInt64Array.of(77n) },
    filled('net.10.weight', [3, 12]),
    filled('net.3.weight', [12, 12]),
  ];
  const compressed = await run(curation, { path: saved(tensors), scale: 0.5, offset: 1 });
  const written = (await exported(compressed)).tensors;
  const kept = (all) => all.map((t) => (t.shape.length === 2 ? [t.name, t.shape] : t));
  expect(kept(written)).toEqual(expect.arrayContaining(kept(tensors)));

  const modules = ['net.0', 'net.1', 'relu', 'net.3', 'relu', 'net.10'];
  const request = { path: saved(tensors), scale: 0.5, offset: 1 };
  const network = await fileNetwork(curation.workspace.edited, request, new Job());
  const foldedOf = (layers) =>
    layers.flatMap(({ name, weights, bias }) => [
      { name: `${name}.weight`, values: weights.data },
      { name: `${name}.bias`, values: bias },
    ]);
  const halved = network.layers.map((layer) => ({
    ...layer,
    weights: {
      ...layer.weights,
      data: layer.weights.data.map((value, at) => (at % 2) * 2 * value),
    },
  }));
  for (const [stored, layers] of [
    [tensors, network.layers],
    [network.tensorsOf(halved), halved],
  ]) {
    const expected = forward(foldedOf(layers), modules.toSpliced(1, 1), rows[0]);
    expect(forward(stored, modules, rows[0])).toEqual(expected.map((v) => expect.closeTo(v, 2)));
  }
  const first = network.inputsOf(curation.workspace.edited.training, Int32Array.of(0));
  expect([...first.data]).toEqual(rows[0].map((value) => expect.closeTo(0.5 * value + 1, 5)));
});

test.each(['plain', 'neurons', 'amplified', 'magnitude'])(
  "%s reports the count of its file's weights, and spends none on a blank input",
  async (pruner) => {
    const blank = await openRows(
      rows.map((row) => [0, ...row.slice(1, 5), 7]),
      labels,
    );
    const dead = filled('0.bias', [12], (at) => (at < 3 ? -999 : 0));
    const path = saved([filled('0.weight', [12, 6]), dead, filled('2.weight', [3, 12])]);
    const asked = {
      method: pruner === 'magnitude' ? pruner : 'corenet',
      parameters: { attempts: 2, probes: 32, ...(pruner !== 'magnitude' && { variant: pruner }) },
    };
    for (const model of [undefined, { path }]) {
      for (const percent of [30, 100]) {
        const compressed = await run(blank, model, { ...asked, budget: { percent } });
        const { result, layers, weights, warnings } = compressed.report;
        const written = (await exported(compressed)).tensors.filter(({ shape }) => shape[1]);
        const counts = written.map(({ values }) => values.filter(Boolean).length);
        expect(counts).toEqual(layers.map(({ kept }) => kept));
        expect(result.kept).toBe(counts[0] + counts[1]);
        expect(written[0].values.filter((_, at) => at % 6 === 0).some(Boolean)).toBe(false);
        if (percent === 30) expect(result.kept).toBeGreaterThan(0.25 * weights);
        else expect(warnings).toContainEqual(expect.stringContaining('rows use only'));
      }
    }
  },
);

test('the held-out rows have no say in which weights are kept', async () => {
  const path = saved([filled('0.weight', [12, 6]), filled('2.weight', [3, 12])]);
  const judgedOn = async (testRows) => {
    const [testFile] = writeFiles({ 'test.npy': npyOf(testRows) });
    const own = await open({ 'x.npy': npyOf(rows.slice(0, 120)) }, { testFiles: [testFile] });
    return run(own, { path }, { budget: { percent: 40 } });
  };
  const others = rows.slice(120).map((row) => row.map((value, at) => value * at ** 3));
  const [first, second] = [await judgedOn(rows.slice(120)), await judgedOn(others)];
  expect(second.report.result.error).not.toBe(first.report.result.error);
  expect(second.tensors).toEqual(first.tensors);
});

const reader = [identity('fc1.weight', 4, 6), identity('classifier.weight', 3, 4)];

test('classes in the wrong order are near chance, and say so', async () => {
  const path = saved(reader);
  const [right, wrong] = [
    (await run(curation, { path })).report,
    (await run(curation, { path, classes: ['1', '2', '0'] })).report,
  ];
  expect([right.denseAccuracy, wrong.denseAccuracy]).toEqual([100, 0]);
  expect(right.warnings.join()).toContain('in the order "fc1", "classifier"');
  expect(right.warnings.join()).not.toContain('chance');
  expect(wrong.warnings.join()).toContain('chance');
});

test('without labels, a file is judged by agreement and the proxy is refused', async () => {
  const unlabelled = await open({ 'x.npy': npyOf(rows) });
  const path = saved([filled('0.weight', [30, 6]), filled('2.weight', [1, 30])]);
  const compressed = await run(unlabelled, { path }, { budget: { count: 70 } });
  const { result, flipped, heldOutRows } = compressed.report;
  expect(result.accuracy).toBeNull();
  expect(flipped.length).toBeGreaterThan(0);
  expect(result.agreement).toBeCloseTo(100 - (100 * flipped.length) / heldOutRows);
  await expect(writeModel(compressed, path, new Job())).rejects.toThrow('never changes');
  await expect(run(unlabelled)).rejects.toThrow('the proxy needs labels');
  await expect(run(unlabelled, { path }, { budget: { count: 211 } })).rejects.toThrow('only 210');
});

test('a network of zeros is pruned to nothing, without a NaN', async () => {
  const { report } = await run(curation, { path: saved([filled('weight', [3, 6], () => 0)]) });
  expect(report.result).toMatchObject({ kept: 0, agreement: 100, relativeError: 0 });
});

test('outputs stand for numbered labels by number, and for others by order', () => {
  const namesOf = (...given) => outputClasses('m', ...given).classNames;
  expect(namesOf(3, ['0', '2'])).toEqual(['0', '1', '2']);
  expect(namesOf(1, ['no', 'yes'])).toEqual(['no', 'yes']);
  expect(namesOf(3, ['cat', 'dog'])).toBeUndefined();
  expect(() => namesOf(2, ['cat', 'dog'], ['cat', 'fox'])).toThrow('"dog" is not among');
});

test.each([
  ['F16', 2, (bytes, at) => bytes.writeUInt16LE(0xbe00, at)],
  ['BF16', 2, (bytes, at) => bytes.writeUInt16LE(0xbfc0, at)],
  ['F64', 8, (bytes, at) => bytes.writeDoubleLE(-1.5, at)],
  ['I8', 1, () => {}],
])('%s tensors are read only if they are floats', async (dtype, size, write) => {
  const json = JSON.stringify({ weight: { dtype, shape: [2, 1], data_offsets: [0, 2 * size] } });
  const bytes = Buffer.concat([Buffer.alloc(8), Buffer.from(json), Buffer.alloc(2 * size)]);
  bytes.writeUInt32LE(json.length);
  write(bytes, bytes.length - size);
  const reading = readTensorFile(writeFiles({ 'm.safetensors': bytes })[0], new Job());
  if (dtype === 'I8') return expect(reading).rejects.toThrow('"weight": its type is "I8"');
  const values = Float32Array.of(0, -1.5);
  expect((await reading).tensors).toEqual([{ name: 'weight', shape: [2, 1], values }]);
});

test.each([
  [{ 'conv.weight': [4, 1, 3, 3] }, /"conv.weight".*convolution/],
  [{ '0.weight': [4, 6], '1.weight': [4] }, /"1.weight".*layer norm/],
  [{ '0.weight': [4, 7] }, /"0.weight".*7 inputs, but the dataset has 6 features/],
  [{ '0.weight': [4, 6], '2.weight': [3, 5] }, /"2.weight".*but "0.weight" gives 4/],
  [{ '0.weight': [6, 4], '0.bias': [4] }, /"0.bias".*\[outputs, inputs\]/],
  [{ '0.weight': [4, 6], '1.bias': [4] }, /"1.bias".*missing/],
  [{ '0.weight': [4, 6], pos_embed: [4] }, /"pos_embed".*neither weight nor bias/],
  [{ '0.weight': [1, 6], '2.running_mean': [1], '2.running_var': [1] }, /"2.running_mean".*follow/],
])('%j is refused, by tensor and cause', async (shapes, message) => {
  const tensors = Object.entries(shapes).map(([name, shape]) => filled(name, shape, () => 1));
  await expect(run(curation, { path: saved(tensors) })).rejects.toThrow(message);
});

test('NaN weights and other kinds of file are refused', async () => {
  const path = saved([filled('0.weight', [3, 6], (at) => (at === 4 ? NaN : 1))]);
  await expect(run(curation, { path })).rejects.toThrow('"0.weight": value 4 is NaN');
  const [pickle] = writeFiles({ 'm.pt': 'PK and so on' });
  await expect(run(curation, { path: pickle })).rejects.toThrow('m.pt: this is not a safetensors');
});
