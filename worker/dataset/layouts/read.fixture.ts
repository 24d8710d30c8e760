import { Job } from '../../compute/job.ts';
import { createDataset } from '../dataset.ts';
import { readSources } from '../sources/sources.ts';

/** Each row as `{ image, split, classes, edges }`, with edges as shares to 5 places. */
export async function readRows(paths, options = {}) {
  const sources = await readSources([paths].flat(), options, new Job());
  const { task, labels, splitOfRow, warnings } = createDataset(sources, options);
  const { boxes, columns } = sources;
  const rows = (boxes ? columns[0].values : []).map((image, row) => ({
    image,
    split: ['train', 'val', 'test'][splitOfRow[row]],
    classes: JSON.parse(labels.classNames[labels.ofRow[row]] ?? 'null'),
    edges: Array.from(
      boxes.edges.subarray(4 * boxes.starts[row], 4 * boxes.starts[row + 1]),
      round,
    ),
  }));
  return { task, rows, warnings, sources, classNames: labels.vocabulary ?? labels.classNames };
}

function round(share) {
  return Number(share.toFixed(5)) + 0;
}

/** What `readRows` should give for the pictures of `shapes`, with a stem in place of each path. */
export function expectedRows(pictures) {
  return pictures.map(({ stem, split, width, height, boxes }) => ({
    stem,
    split,
    classes: boxes.map(({ name }) => name),
    edges: boxes
      .flatMap(({ x, y, w, h }) => [x / width, y / height, (x + w) / width, (y + h) / height])
      .map(toPixelTenths),
  }));
}

/** YOLO's six places move an edge by far less than this. */
function toPixelTenths(share) {
  return Math.round(share * 960) + 0;
}

export function byStem(rows) {
  return rows.map(({ image, edges, ...rest }) => ({
    stem: image.replace(/^.*\/|\.\w+$/g, ''),
    edges: edges.map(toPixelTenths),
    ...rest,
  }));
}
