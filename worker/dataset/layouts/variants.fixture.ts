import { cocoOf, shapeFiles, shapes, SHAPES, vocXml, yoloLines } from './shapes.fixture.ts';

export const pictures = await shapes({ count: 10, validation: 2, test: 2 });

export const inSplit = (wanted) => pictures.filter(({ split }) => split === wanted);
const roboflow = (split) => (split === 'val' ? 'valid' : split);
export const each = (filesOf, some = pictures) => Object.assign({}, ...some.map(filesOf));
const eachSplit = (filesOf) =>
  each((split) => filesOf(split, inSplit(split)), ['train', 'val', 'test']);
export const classes = `${SHAPES.join('\n')}\n`;
const notes = { 'README.roboflow.txt': 'Shapes - v1\n====\n', 'README.dataset.txt': '# Shapes\n' };

/** The same pictures as other tools lay them out. */
export const variants = {
  "Roboflow's COCO": () => ({
    ...notes,
    ...each(({ stem, split, png }) => ({ [`${roboflow(split)}/${stem}.png`]: png })),
    ...eachSplit((split, own) => {
      const coco = cocoOf(own);
      const categories = coco.categories.map((each) => ({ ...each, supercategory: 'disc' }));
      categories.unshift({ id: 0, name: 'disc', supercategory: 'none' });
      return {
        [`${roboflow(split)}/_annotations.coco.json`]: JSON.stringify({ ...coco, categories }),
      };
    }),
  }),
  "Roboflow's YOLO": () => ({
    ...notes,
    'data.yaml': `train: ../train/images\nval: ../valid/images\ntest: ../test/images\n\nnc: 4\nnames: ['${SHAPES.join("', '")}']\n`,
    ...each((own) => ({
      [`${roboflow(own.split)}/images/${own.stem}.png`]: own.png,
      [`${roboflow(own.split)}/labels/${own.stem}.txt`]: yoloLines(own).trim(),
    })),
  }),
  "Roboflow's VOC": () => ({
    ...notes,
    ...each((own) => ({
      [`${roboflow(own.split)}/${own.stem}.png`]: own.png,
      [`${roboflow(own.split)}/${own.stem}.xml`]: vocXml(own),
    })),
  }),
  "COCO's own download": () => ({
    ...shapeFiles('coco', pictures),
    'annotations/captions_train2017.json': JSON.stringify({
      ...cocoOf(inSplit('train')),
      annotations: [{ id: 1, image_id: 10, caption: 'A disc.' }],
    }),
    'annotations/person_keypoints_val2017.json': JSON.stringify(cocoOf(inSplit('val'))),
  }),
  'COCO with text ids, paths of another machine, and a file of all pictures': () => ({
    ...each(({ stem, png }) => ({ [`images/${stem}.png`]: png })),
    'all.json': JSON.stringify(cocoOf(pictures)),
    ...eachSplit((split, own) => {
      const { images, annotations, categories } = cocoOf(own);
      const moved = images.map((each) => ({
        ...each,
        id: `${each.id}`,
        file_name: `C:\\work\\${each.file_name}`,
      }));
      return {
        [`${split}.json`]: JSON.stringify({ annotations, categories, images: moved }, null, 2),
      };
    }),
  }),
  'YOLO with lists, a map of names, a foreign path and no files for empty pictures': () => ({
    'shapes.yml': `path: /content/datasets/shapes\ntrain: train.txt\nval: [val.txt]\ntest: test.txt\nnames:\n${SHAPES.map((name, at) => `  ${at}: ${name}\n`).join('')}download: exit 1\n`,
    ...eachSplit((split, own) => ({
      [`${split}.txt`]: own.map(({ stem }) => `./images/${stem}.png\r\n`).join(''),
    })),
    ...each((own) => ({
      [`images/${own.stem}.png`]: own.png,
      ...(own.boxes.length && { [`labels/${own.stem}.txt`]: yoloLines(own) }),
    })),
  }),
  Darknet: () => ({
    'obj.names': classes,
    ...eachSplit((split, own) => ({
      [`${roboflow(split)}.txt`]: own.map(({ stem }) => `data/obj/${stem}.png\n`).join(''),
    })),
    ...each((own) => ({
      [`obj/${own.stem}.png`]: own.png,
      [`obj/${own.stem}.txt`]: yoloLines(own),
    })),
  }),
  'YOLO with classes.txt, in UTF-16 with decimal commas and a confidence': () => ({
    'classes.txt': classes,
    ...each((own) => ({
      [`images/${own.split}/${own.stem}.png`]: own.png,
      [`labels/${own.split}/${own.stem}.txt`]: Buffer.from(
        `\ufeff${yoloLines(own).replaceAll('\n', ' 0.9\r\n').replaceAll('.', ',')}`,
        'utf16le',
      ),
    })),
  }),
  'VOCdevkit with trainval.txt, stale file names, zero sizes, floats and parts': () => ({
    'VOC2007/ImageSets/Main/trainval.txt': [...inSplit('train'), ...inSplit('val')]
      .map(({ stem }) => stem)
      .join('\n'),
    'VOC2007/ImageSets/Main/disc_test.txt': `${pictures[0].stem} -1\n`,
    ...each(
      (split) => ({
        [`VOC2007/ImageSets/Main/${split}.txt`]: inSplit(split)
          .map(({ stem }) => stem)
          .join('\n'),
      }),
      ['val', 'test'],
    ),
    ...each((own) => ({
      [`VOC2007/JPEGImages/${own.stem}.png`]: own.png,
      [`VOC2007/SegmentationClass/${own.stem}.png`]: own.png,
      [`VOC2007/Annotations/${own.stem}.xml`]: vocXml({
        ...own,
        stem: pictures[0].stem,
        width: 0,
        height: 0,
      })
        .replaceAll('</xmax>', '.0</xmax>')
        .replaceAll(
          '<name>',
          '<part><name>corner</name><bndbox><xmin>1</xmin></bndbox></part><name>',
        ),
    })),
  }),
};
