import sharp from 'sharp';
import { Random } from '../../compute/random.ts';
import { openDataset } from '../../curation.ts';
import { writeFiles } from '../../curation.fixture.ts';

export const SHAPES = ['square', 'disc', 'triangle', 'cross'];
export const RARE_SHAPE = 'cross';

const colours = {
  square: [210, 50, 40],
  disc: [40, 170, 70],
  triangle: [50, 80, 220],
  cross: [230, 200, 30],
};

/** Whether a point of the box, from -1 to 1 each way, lies in the shape. */
const covers = {
  square: () => true,
  disc: (x, y) => x * x + y * y <= 1,
  triangle: (x, y) => Math.abs(x) <= (y + 1) / 2,
  cross: (x, y) => Math.min(Math.abs(x), Math.abs(y)) <= 0.35,
};

function paint({ width, height, boxes }, random) {
  const shade = 90 + random.below(80);
  const data = Buffer.alloc(3 * width * height).map(() => shade + random.below(24));
  for (const { truth, x, y, w, h } of boxes) {
    const colour = colours[truth].map((level) => level - 25 + random.below(50));
    for (let down = 0; down < h; down++) {
      for (let across = 0; across < w; across++) {
        if (covers[truth]((2 * across + 1) / w - 1, (2 * down + 1) / h - 1))
          data.set(colour, 3 * ((y + down) * width + x + across));
      }
    }
  }
  return sharp(data, { raw: { width, height, channels: 3 } })
    .png()
    .toBuffer();
}

/**
 * Pictures in the order of their rows: `{ stem, split, width, height, png, boxes }`. A box is
 * `{ name, truth, x, y, w, h }` in pixels, and a share `noise` of them have another `name` than
 * their `truth`. One picture in ten has no box, and one in twelve has a `RARE_SHAPE`.
 */
export async function shapes({ count = 40, validation = 0, test = 0, noise = 0, seed = 1 } = {}) {
  const [random, pictures, cell] = [new Random(seed), [], 32];
  for (let row = 0; row < count + validation + test; row++) {
    const boxCount = row % 10 === 9 ? 0 : 1 + random.below(5);
    const first = random.below(6);
    const boxes = Array.from({ length: boxCount }, (_, at) => {
      const truth = at === 0 && row % 12 === 4 ? RARE_SHAPE : SHAPES[random.below(3)];
      const others = SHAPES.filter((name) => name !== truth);
      const name = random.next() < noise ? others[random.below(3)] : truth;
      const [w, h, place] = [16 + random.below(12), 16 + random.below(12), (first + at) % 6];
      const x = cell * (place % 3) + random.below(cell - w);
      return { name, truth, x, y: cell * Math.floor(place / 3) + random.below(cell - h), w, h };
    });
    const picture = {
      stem: `shapes_${String(row).padStart(4, '0')}`,
      split: row < count ? 'train' : row < count + validation ? 'val' : 'test',
      width: 3 * cell,
      height: 2 * cell,
      boxes,
    };
    pictures.push({ ...picture, png: await paint(picture, random) });
  }
  return pictures;
}

const splitsOf = (pictures) => [...new Set(pictures.map(({ split }) => split))];
const lines = (items) => items.map((item) => `${item}\n`).join('');

export function vocXml({ stem, width, height, boxes }) {
  const objects = boxes.map(
    ({ name, x, y, w, h }) =>
      `\t<object>\n\t\t<name>${name}</name>\n\t\t<difficult>0</difficult>\n\t\t<bndbox><xmin>${x + 1}</xmin><ymin>${y + 1}</ymin><xmax>${x + w}</xmax><ymax>${y + h}</ymax></bndbox>\n\t</object>\n`,
  );
  return `<annotation>\n\t<filename>${stem}.png</filename>\n\t<size><width>${width}</width><height>${height}</height><depth>3</depth></size>\n${objects.join('')}</annotation>\n`;
}

export function yoloLines({ width, height, boxes }) {
  return lines(
    boxes.map(({ name, x, y, w, h }) => {
      const shares = [(x + w / 2) / width, (y + h / 2) / height, w / width, h / height];
      return [SHAPES.indexOf(name), ...shares.map((share) => share.toFixed(6))].join(' ');
    }),
  );
}

export function cocoOf(pictures) {
  let id = 0;
  return {
    info: { description: 'Shapes' },
    images: pictures.map(({ stem, width, height }, at) => ({
      id: 10 + 3 * at,
      file_name: `${stem}.png`,
      width,
      height,
    })),
    annotations: pictures.flatMap(({ boxes }, at) =>
      boxes.map(({ name, x, y, w, h }) => ({
        id: ++id,
        image_id: 10 + 3 * at,
        category_id: 1 + 2 * SHAPES.indexOf(name),
        bbox: [x, y, w, h],
        area: w * h,
        iscrowd: 0,
      })),
    ),
    categories: SHAPES.map((name, at) => ({ id: 1 + 2 * at, name })),
  };
}

const writers = {
  voc: (own, split) => [
    [`ImageSets/Main/${split}.txt`, lines(own.map(({ stem }) => stem))],
    ...own.flatMap((picture) => [
      [`JPEGImages/${picture.stem}.png`, picture.png],
      [`Annotations/${picture.stem}.xml`, vocXml(picture)],
    ]),
  ],
  coco: (own, split) => [
    [`annotations/instances_${split}2017.json`, JSON.stringify(cocoOf(own))],
    ...own.map(({ stem, png }) => [`${split}2017/${stem}.png`, png]),
  ],
  yolo: (own, split, all) => [
    [
      'data.yaml',
      lines([...all.map((each) => `${each}: images/${each}`), `names: [${SHAPES.join(', ')}]`]),
    ],
    ...own.flatMap((picture) => [
      [`images/${split}/${picture.stem}.png`, picture.png],
      [`labels/${split}/${picture.stem}.txt`, yoloLines(picture)],
    ]),
  ],
};

/** The content of each file, by its name, in the layout 'voc', 'coco' or 'yolo'. */
export function shapeFiles(layout, pictures) {
  const all = splitsOf(pictures);
  const ofSplit = (wanted) => pictures.filter(({ split }) => split === wanted);
  return Object.fromEntries(all.flatMap((split) => writers[layout](ofSplit(split), split, all)));
}

/** Writes the files into a new folder called "shapes", and gives its path. */
export function writeFolder(files) {
  const named = Object.entries(files).map(([name, content]) => [`shapes/${name}`, content]);
  return writeFiles(Object.fromEntries(named))[0];
}

export function writeShapes(layout, pictures) {
  return writeFolder(shapeFiles(layout, pictures));
}

export function openShapes(layout, pictures, options = {}) {
  return openDataset(writeShapes(layout, pictures), { threads: 0, cache: false, ...options });
}
