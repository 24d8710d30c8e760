import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { tableFromIPC, tableToIPC, vectorFromArray } from 'apache-arrow';
import { Field, Float64, Int32, List, Table, Utf8 } from 'apache-arrow';
import { writeParquet, Table as WasmTable } from 'parquet-wasm';
import { expect, test } from 'vitest';
import { spellSet } from '../../../protocol/dataset/tasks.ts';
import { Job } from '../../compute/job.ts';
import { Random } from '../../compute/random.ts';
import { open } from '../../curation.fixture.ts';
import { createDataset } from '../../dataset/dataset.ts';
import { readSources } from '../../dataset/sources/sources.ts';
import { quotedCell } from '../../formats/csv/quoting.ts';
import { textAt } from '../writers/values.ts';
import { emptyFolder } from '../subset/exportable.fixture.ts';

const COUNT = 30;
const NAMES = ['joy', 'love', "it's odd", 'fear'];
const listOf = (type) => new List(new Field('item', type, true));
const flags = (set) => NAMES.map((_, at) => Number(set.includes(at)));
const named = (set) => set.map((at) => NAMES[at]);
const python = (name) => (name.includes("'") ? `"${name}"` : `'${name}'`);

/** `cells` spells a row's set, or its number. `names` are the labels as Winnow reads them. */
const forms = {
  floats: { type: new Float64(), cells: (_, value) => [value / 8] },
  integers: { type: new Int32(), cells: (_, value) => [value] },
  'prices as text': { type: new Utf8(), cells: (_, value) => [`$${value}.50`] },
  lists: { type: listOf(new Utf8()), names: NAMES, cells: (set) => [named(set)] },
  'printed lists': {
    type: new Utf8(),
    names: NAMES,
    cells: (set) => [`[${named(set).map(python).join(', ')}]`],
  },
  'lists of numbers': { type: listOf(new Int32()), names: [...'0123'], cells: (set) => [set] },
  'delimited names': { type: new Utf8(), names: NAMES, cells: (set) => [named(set).join('|')] },
  'delimited numbers': { type: new Utf8(), names: [...'0123'], cells: (set) => [set.join()] },
  'multi-hot': { type: listOf(new Int32()), names: [...'0123'], cells: (set) => [flags(set)] },
  columns: { type: new Int32(), names: NAMES, columns: NAMES, cells: flags },
};

function arrowOf(header, rows, type) {
  const vectorAt = (at) =>
    vectorFromArray(
      rows.map((row) => row[at]),
      at < 2 ? new Float64() : type,
    );
  return new Table(Object.fromEntries(header.map((name, at) => [name, vectorAt(at)])));
}

const writers = {
  csv: (header, rows) =>
    [header, ...rows]
      .map((row) =>
        row.map((cell) => quotedCell(Array.isArray(cell) ? JSON.stringify(cell) : String(cell))),
      )
      .map((cells) => `${cells.join()}\n`)
      .join(''),
  jsonl: (header, rows) =>
    rows
      .map(
        (row) =>
          `${JSON.stringify(Object.fromEntries(header.map((name, at) => [name, row[at]])))}\n`,
      )
      .join(''),
  arrow: (...table) => tableToIPC(arrowOf(...table), 'file'),
  parquet: (...table) => writeParquet(WasmTable.fromIPCStream(tableToIPC(arrowOf(...table)))),
};

const cases = Object.keys(forms).flatMap((form) =>
  Object.keys(writers).map((from) => [form, from]),
);

test.each(cases)('%s in %s come back with the edits, from every format', async (form, from) => {
  const { type, names, cells, columns = ['label'] } = forms[form];
  const seed = Object.keys(forms).indexOf(form) + 11 * Object.keys(writers).indexOf(from);
  const random = new Random(seed);
  const someOf = (count, least) => {
    const set = [...Array(count).keys()].filter(() => random.next() < 0.45);
    return set.length < least ? [random.below(count)] : set.sort(() => random.next() - 0.5);
  };
  const rows = Array.from({ length: COUNT }, () => [
    random.below(999) + 0.25,
    random.below(999) + 0.5,
    ...cells(someOf(4, 1), random.below(4000) - 500),
  ]);
  const content = writers[from](['x', 'y', ...columns], rows, type);
  const task = names ? 'multi-label' : 'regression';
  const rolesFor = (own) => own.map((column) => ({ column, role: 'label' }));
  const options = { task, emptyLabels: 'none', roles: rolesFor(columns) };
  const curation = await open({ [`t.${from}`]: content }, options);

  // Every other case has a label, or a fraction, that the source could not hold as it is.
  const isNovel = seed % 2 === 1;
  const offered = names && [...names, ...(isNovel ? [names === NAMES ? 'new' : '4'] : [])];
  const edited = [0, 3, 4, 11, 17, 29];
  const labelFor = (row) => {
    if (!names) return String(random.below(9000) - 900 + (isNovel ? 0.125 : 0));
    if (row === 3) return '[]';
    return spellSet([...someOf(offered.length, 0).map((at) => offered[at]), ...offered.slice(4)]);
  };
  const relabel = edited.map((row) => ({ rows: [row], label: labelFor(row), origin: 'curator' }));
  curation.edit({ edit: { relabel } });
  const spelled = ({ labels }) => Array.from(labels.ofRow, (at) => labels.classNames[at]);
  const { dataset } = curation.workspace.edited;
  const isWidened = isNovel && ['multi-hot', 'columns'].includes(form);
  const roles = rolesFor([...columns, ...(isWidened && form === 'columns' ? ['new'] : [])]);

  for (const format of ['csv', 'jsonl', 'parquet', 'arrow', 'npz']) {
    const path = join(emptyFolder(), `out.${format}`);
    const run = { method: 'random', budget: { percent: 100 } };
    await curation.export(run, { content: 'subset', format, side: 'kept' }, path);
    const again = { ...options, roles };
    const back = createDataset(await readSources([path], again, new Job()), again);
    expect([format, spelled(back)]).toEqual([format, spelled(dataset)]);
    for (const [at, name] of ['x', 'y'].entries()) {
      const column = back.sources.columns.find((each) => each.name === name);
      expect(rows.map((_, row) => Number(textAt(column, row)))).toEqual(rows.map((row) => row[at]));
    }
    if (format !== from || isWidened) continue;
    if (typeof content === 'string') {
      const others = (text) =>
        text.split('\n').filter((_, line) => !edited.includes(line - Number(from === 'csv')));
      expect(others(readFileSync(path, 'utf8'))).toEqual(others(content));
    } else if (from === 'arrow' && !(isNovel && form === 'integers')) {
      const types = (bytes) => tableFromIPC(bytes).schema.fields.map(String);
      expect(types(readFileSync(path))).toEqual(types(content));
    }
  }
});
