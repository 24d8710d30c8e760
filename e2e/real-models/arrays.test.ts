/** The readers of arrays, on files that the real torch, h5py and scipy wrote. */
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { afterAll, expect, test } from 'vitest';
import { tableOf } from '../../worker/curation.fixture.ts';
import { workspace } from '../winnow.fixture.ts';

const place = workspace();
afterAll(place.remove);

const script = fileURLToPath(new URL('array_files.py', import.meta.url));
execFileSync(process.env.WINNOW_PYTHON ?? 'python3', [script, place.folder]);
const expected = JSON.parse(readFileSync(place.path('expected.json'), 'utf8'));

async function contentOf(path) {
  const { cells, roles, sources } = await tableOf([path]);
  const named = (role) => Object.keys(roles).find((name) => roles[name] === role);
  const { values, width } = sources.columns.find(({ name }) => name === named('vector'));
  return {
    rows: Array.from({ length: sources.rowCount }, (_, row) => [
      ...values.subarray(row * width, (row + 1) * width),
    ]),
    labels: cells[named('label')] ?? null,
    test: (cells.split ?? []).filter((split) => split === 'test').length,
  };
}

test.each(Object.keys(expected))(
  '%s has the rows, labels and splits that were saved',
  async (name) => {
    expect(await contentOf(place.path(name))).toEqual(expected[name]);
  },
);

test.each(['shared.pt', 'legacy-shared.pth', 'packed.hdf5', 'packed.mat', 'large.mat'])(
  '%s is read when gzipped',
  async (name) => {
    const path = place.write(`${name}.gz`, gzipSync(readFileSync(place.path(name))));
    expect(await contentOf(path)).toEqual(expected[name]);
  },
);

test.each(['dictionary.pt', 'large.mat'])('the built command opens %s', (name) => {
  expect(place.run('inspect', name).stdout).toMatch(/12 rows[^]*5 dimensions[^]*3 classes/);
});

test.each([
  ['payload.pt', /needs the Python code "\w+\.mkdir" to load/],
  ['module.pt', /needs the Python code "torch\.nn\./],
  ['weights.pt', /this is a model, not data/],
  ['complex.pt', /"torch.ComplexFloatStorage", which cannot be read/],
  ['lzf.h5', /array "x": it is compressed with "lzf"/],
  ['external.h5', /its values lie in other files/],
  ['old.mat', /MATLAB file of version 4/],
])('%s is refused with the cause', async (name, cause) => {
  const { message } = await contentOf(place.path(name)).catch((error) => error);
  expect(message.slice(0, name.length)).toBe(name);
  expect(message).toMatch(cause);
  expect(existsSync(place.path('ran'))).toBe(false);
});

test("the HDF5 library's own errors are not printed", () => {
  place.write('cut.h5', readFileSync(place.path('plain.h5')).subarray(0, 1500));
  const { stderr } = place.run('inspect', 'cut.h5');
  expect(stderr.trim().split('\n')).toEqual([
    expect.stringContaining('cut.h5: the HDF5 file ends early'),
  ]);
});
