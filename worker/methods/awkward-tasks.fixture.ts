/** Small, awkward datasets of each task other than classification. */
import fc from 'fast-check';
import { openDataset } from '../curation.ts';
import { shapeFiles, shapes, writeFolder } from '../dataset/layouts/shapes.fixture.ts';
import { openTask } from '../tasks.fixture.ts';

/** Few values, so that rows repeat. A label of null is none. */
function awkwardRows(label) {
  const values = fc.array(fc.constantFrom(0, 0, 0, 1, 2.5), { minLength: 3, maxLength: 3 });
  return fc.array(fc.record({ values, label }), { maxLength: 30, size: 'max' });
}

export const plain = (label) => ({ values: [0, 0, 0], label });

function ofRows(task) {
  return (rows) =>
    openTask(task, {
      rows: rows.map(({ values }) => values),
      labels: rows.map(({ label }) => label),
    });
}

/** A picture has a box for each of its label's names, and no annotation file if it has no label. */
async function ofPictures(rows) {
  const pictures = (await shapes({ count: rows.length })).map((picture, row) => ({
    ...picture,
    boxes: (rows[row].label ?? []).map((name, at) => ({ name, x: 32 * at, y: 4, w: 24, h: 24 })),
  }));
  const bare = pictures.flatMap(({ stem }, row) => (rows[row].label ? [] : `${stem}.xml`));
  const files = Object.entries(shapeFiles('voc', pictures)).filter(
    ([path]) => !bare.some((name) => path.endsWith(name)),
  );
  return openDataset(writeFolder(Object.fromEntries(files)), { threads: 0, cache: false });
}

const sets = (...names) => fc.constantFrom([], [names[0]], [names[0]], [names[1]], names, null);

/** `rows` generates some rows, `two` are rows whose labels differ, and `open` makes a curation of them. */
export const awkwardTasks = {
  regression: {
    rows: awkwardRows(fc.constantFrom(0, 0, 0, 1.5, -2, 1e9, null)),
    two: [plain(0), plain(1.5)],
    open: ofRows('regression'),
  },
  'multi-label': {
    rows: awkwardRows(sets('a', 'b', 'c')),
    two: [plain(['a']), plain(['b'])],
    open: ofRows('multi-label'),
  },
  detection: {
    rows: awkwardRows(sets('square', 'disc', 'cross')),
    two: [plain(['square']), plain(['disc'])],
    open: ofPictures,
  },
};
