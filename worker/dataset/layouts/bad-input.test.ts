import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { UPLOAD_PREFIX } from '../sources/upload-folder.ts';
import { readRows } from './read.fixture.ts';
import { cocoOf, shapeFiles, writeFolder, yoloLines } from './shapes.fixture.ts';
import { pictures } from './variants.fixture.ts';

describe('bad input', () => {
  const json = (change) => (text) => JSON.stringify(change(JSON.parse(text)));
  const [coco, labels, xml] = [
    'annotations/instances_train2017.json',
    'labels/train/shapes_0001.txt',
    'Annotations/shapes_0001.xml',
  ];
  it.each([
    [
      'coco',
      coco,
      (text) => text.slice(0, -2),
      /instances_train2017.json, line 1: the JSON ends early/,
    ],
    [
      'coco',
      coco,
      json((own) => ((own.annotations[2].bbox = [1, 2]), own)),
      /json, item 3 of annotations: its bbox is \[1,2\], not/,
    ],
    [
      'coco',
      coco,
      json((own) => ((own.images[1].id = 10), own)),
      /json, item 2 of images: an earlier picture has the id 10/,
    ],
    ['yolo', labels, () => '\n1 0.5 0.5', /0001.txt, line 2: the class is followed by 2 numbers/],
    ['yolo', labels, () => 'disc 0.5 0.5 0.1 0.1', /0001.txt, line 1: .* not with "disc"/],
    ['yolo', 'data.yaml', (text) => `${text}a: [b\n`, /data.yaml, line \d: this is not YAML/],
    [
      'voc',
      xml,
      (text) => text.replace('</size>', ''),
      /0001.xml, line \d+: the XML is not well formed/,
    ],
    [
      'voc',
      xml,
      (text) => text.replace(/<xmin>\d+/, '<xmin>left'),
      /0001.xml, line 7: <xmin> holds "left"/,
    ],
    [
      'voc',
      xml,
      (text) =>
        `<!DOCTYPE a [<!ENTITY e SYSTEM "../ImageSets/Main/val.txt">]>${text.replace('<name>', '<name>&e;')}`,
      /line 5: .*&e;/,
    ],
  ])('names the place in %s %s', async (layout, name, change, message) => {
    const files = shapeFiles(layout, pictures);
    await expect(readRows(writeFolder({ ...files, [name]: change(files[name]) }))).rejects.toThrow(
      message,
    );
  });

  it('reads nothing beyond the folder of a lone file and its obvious siblings', async () => {
    const [{ png, ...first }] = pictures;
    const naming = (name) =>
      JSON.stringify({ ...cocoOf([first]), images: [{ id: 10, file_name: name }] });
    const top = writeFolder({
      'private/a.png': png,
      'private/a.txt': yoloLines(first),
      'images/b.png': png,
    });
    const upload = mkdtempSync(join(top, UPLOAD_PREFIX));
    const written = (folder, name, text) => (
      mkdirSync(folder, { recursive: true }),
      writeFileSync(join(folder, name), text),
      join(folder, name)
    );
    const isRead = async (folder, name) =>
      (await readRows(written(folder, 'boxes.json', naming(name)))).sources.columns[0]
        .read(0)
        .then(Boolean, () => false);
    const own = join(top, 'download');
    expect(await isRead(own, '../images/b.png')).toBe(true);
    for (const name of ['../private/a.png', join(top, 'private/a.png')])
      expect(await isRead(own, name)).toBe(false);
    expect(await isRead(upload, '../images/b.png')).toBe(false);
    for (const place of ['train: ../private', `path: ${dirname(own)}\ntrain: private`])
      await expect(readRows(written(own, 'data.yaml', `${place}\nnames: [a]`))).rejects.toThrow(
        /no such pictures/,
      );
  });
});
