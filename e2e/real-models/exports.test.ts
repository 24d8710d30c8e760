/** Winnow's exports as pyarrow, pandas and `datasets` read them. */
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { afterAll, expect, test } from 'vitest';
import { openDataset } from '../../worker/index.ts';
import { main, workspace } from '../winnow.fixture.ts';

const place = workspace();
afterAll(place.remove);

const SEED = process.env.WINNOW_EXPORT_SEED ?? '1';
const CASES = process.env.WINNOW_EXPORT_CASES ?? '60';

function python(script, ...words) {
  const path = fileURLToPath(new URL(script, import.meta.url));
  const env = {
    ...process.env,
    HF_HOME: place.path('huggingface'),
    HF_HUB_OFFLINE: '1',
    WINNOW_CACHE_DIR: place.path('cache'),
    PYTHONDONTWRITEBYTECODE: '1',
  };
  const options = { cwd: place.folder, env, encoding: 'utf8', stdio: 'pipe' };
  return execFileSync(process.env.WINNOW_PYTHON ?? 'python3', [path, ...words], options);
}

test(`for random schemas and values, an export is table.take(indices) (seed ${SEED})`, async () => {
  const cases = JSON.parse(python('exports_take.py', 'make', place.folder, SEED, CASES));
  const roles = [
    { column: 'x', role: 'features' },
    { column: 'y', role: 'features' },
    { column: 'label', role: 'label' },
  ];
  const refusals = [];
  for (const [seed, each] of cases.entries()) {
    const options = { roles, onlyGivenInputs: true, cache: false, threads: 1 };
    const curation = await openDataset(each.files.map(place.path), options).catch((error) => {
      // The reader refuses shards whose vectors differ in width, or are pictures in only some.
      if (!/, but in case.* it holds/.test(error.message)) throw error;
    });
    each.formats = [];
    if (!curation) continue;
    for (const [row, label] of Object.entries(each.labels))
      curation.edit({ edit: { relabel: [{ rows: [Number(row)], label, origin: 'curator' }] } });
    const run = { method: 'random', budget: { percent: [20, 50, 100][seed % 3] }, seed };
    each.kept = [...(await curation.select(run)).kept];
    for (const format of ['parquet', 'arrow']) {
      const path = place.path(`${each.name}-out.${format}`);
      await curation.export(run, { content: 'subset', format, side: 'kept' }, path).then(
        () => each.formats.push(format),
        (error) => refusals.push(`${each.files[0]} to ${format}: ${error.message}`),
      );
    }
    curation.close();
  }
  expect(cases.filter(({ kept }) => kept).length).toBeGreaterThan(0.8 * cases.length);
  place.write('cases.json', JSON.stringify(cases));
  expect([...refusals, ...JSON.parse(python('exports_take.py', 'check', place.folder))]).toEqual(
    [],
  );
});

test('datasets and pandas open exports with their features, classes and splits', () => {
  expect(() => python('exports_datasets.py', process.execPath, main)).not.toThrow();
});
