/** Random edits, imports, undos, changes of the source and restarts, against a plain model. */
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { Random } from '../worker/compute/random.ts';
import { animalsPlace, serve, textOf } from './projects.fixture.ts';

const CLASSES = ['cat', 'dog', 'fox', 'owl'];
const STEPS = 70;

/** Replays the applied edits on one row, which the model knows by a name that Winnow never sees. */
function decisionOn({ name, label: source }, edits) {
  let [given, label, dropped, pinned] = [source, source, false, false];
  for (const edit of edits) {
    if (edit.from === given) given = edit.to;
    if (edit.from === label) label = edit.to;
    if (!edit.names?.includes(name)) continue;
    if (edit.verb === 'pinIn') pinned = true;
    else dropped = edit.verb === 'drop';
    if (edit.verb === 'restore') label = given;
    if (edit.verb === 'label') label = edit.labels[edit.names.indexOf(name)];
  }
  return { label, dropped, pinned };
}

test.each([
  ['numbers alone', 1],
  ['an id', 2],
  ['an index that pandas wrote', 3],
])('with %s, the export is the model’s', { timeout: 300_000 }, async (kind, seed) => {
  const [random, place] = [new Random(seed), animalsPlace()];
  const pick = (list) => list[random.below(list.length)];
  const some = (list, most) => [
    ...new Set(Array.from({ length: 1 + random.below(most) }, () => pick(list))),
  ];
  let made = 0;
  const newRow = () => ({
    name: `r${made++}`,
    x: random.normal().toFixed(5),
    y: random.normal().toFixed(5),
    label: pick(CLASSES.slice(0, 3)),
  });
  let batches = 0;
  let [rows, gone, edits, applied, sheet] = [
    Array.from({ length: 60 }, newRow),
    [],
    [],
    0,
    undefined,
  ];
  const writeSource = () => {
    const first = (row, at) =>
      ({ 'an id': { id: row.name }, 'an index that pandas wrote': { '': at } })[kind];
    place.write(
      'rows.csv',
      Papa.unparse(
        rows.map((row, at) => ({ ...first(row, at), x: row.x, y: row.y, label: row.label })),
      ),
    );
  };
  const record = (edit) => (applied = (edits = [...edits.slice(0, applied), edit]).length);
  const tableAt = (path) => Papa.parse(textOf(path), { header: true, skipEmptyLines: true }).data;

  writeSource();
  let app = await serve(place, 'rows.csv');
  await app.edit({ pinIn: [0] });
  record({ verb: 'pinIn', names: ['r0'] });
  const { path: project } = await app.saveAs('work.winnow');

  const actions = {
    async decide() {
      const [verb, places] = [
        pick(['drop', 'keep', 'restore', 'pinIn']),
        some([...rows.keys()], 3),
      ];
      await app.edit({ [verb]: places });
      record({ verb, names: places.map((at) => rows[at].name) });
    },
    async relabel() {
      const [label, places] = [pick(CLASSES), some([...rows.keys()], 4)];
      await app.edit({ relabel: [{ rows: places, label, origin: 'curator' }] });
      record({
        verb: 'label',
        names: places.map((at) => rows[at].name),
        labels: places.map(() => label),
      });
    },
    async rename() {
      const [from, to] = [pick(CLASSES), pick(CLASSES)];
      await app.edit({ rename: [{ from, to }] });
      record({ from, to });
    },
    async undoOrRedo() {
      const step = pick(['undo', 'undo', 'redo']);
      await app.onOpen('edit', { step });
      applied = Math.max(0, Math.min(edits.length, applied + (step === 'undo' ? -1 : 1)));
    },
    /** A batch goes out in one turn, and its answers come back in a later one. */
    async answer() {
      const name = `batch-${batches}.csv`;
      const path = place.path(name);
      if (!sheet) {
        const places = some([...rows.keys()], 8);
        await app.onOpen('exportQueue', { rows: places, format: 'csv', path });
        sheet = {
          verb: 'label',
          names: places.map((at) => rows[at].name),
          labels: places.map(() => pick(CLASSES)),
        };
        place.write(
          name,
          Papa.unparse(tableAt(path).map((line, at) => ({ ...line, label: sheet.labels[at] }))),
        );
        return;
      }
      const here = sheet.names.flatMap((name, at) =>
        rows.some((row) => row.name === name) ? [at] : [],
      );
      if (here.length > 0) {
        await app.edit((await app.onOpen('readAnswers', { path })).edit);
        record({
          verb: 'label',
          names: here.map((at) => sheet.names[at]),
          labels: here.map((at) => sheet.labels[at]),
        });
      }
      sheet = undefined;
      batches++;
    },
    async changeSource() {
      await app.close();
      const [leaving, back] = [some(rows, 6), gone.filter(() => random.next() < 0.5)];
      gone = [...gone.filter((row) => !back.includes(row)), ...leaving];
      rows = [
        ...rows.filter((row) => !leaving.includes(row)),
        ...back,
        ...Array.from({ length: random.below(6) }, newRow),
      ];
      if (random.next() < 0.7)
        rows = Array.from(random.shuffle(Int32Array.from(rows.keys())), (at) => rows[at]);
      if (kind === 'an id') pick(rows).x = random.normal().toFixed(5);
      writeSource();
      await app.reopen(project);
    },
    async restart() {
      app.server.child.kill('SIGKILL');
      await app.server.exited;
      app = await serve(place, 'work.winnow');
    },
  };
  const turns =
    'decide decide decide relabel relabel relabel rename undoOrRedo undoOrRedo answer answer answer changeSource changeSource restart';
  const taken = new Set();
  for (let step = 0; step < STEPS; step++) {
    const turn = pick(turns.split(' '));
    taken.add(turn);
    await actions[turn]();
    const decided = rows.map((row) => ({ x: row.x, ...decisionOn(row, edits.slice(0, applied)) }));
    const [run, path] = [{ method: 'random', budget: { percent: 100 } }, place.path('kept.csv')];
    await app.onOpen('export', { run, side: 'kept', content: 'subset', format: 'csv', path });
    expect(
      tableAt(path).map(({ x, label }) => [x, label]),
      `step ${step}, ${turn}`,
    ).toEqual(decided.filter(({ dropped }) => !dropped).map(({ x, label }) => [x, label]));
    expect((await app.onOpen('summary')).edits.pins.in).toEqual(
      [...rows.keys()].filter((at) => decided[at].pinned),
    );
  }
  expect([...taken].sort()).toEqual(Object.keys(actions).sort());
});
