import { expect, it } from 'vitest';
import { Job } from '../compute/job.ts';
import { openShapes, shapes } from '../dataset/layouts/shapes.fixture.ts';
import { auditText } from '../export/audit.ts';
import { findBadBoxes } from './bad-boxes.ts';

const box = (name, x, y, w, h) => ({ name, truth: name, x, y, w, h });

it.each(['coco', 'yolo', 'voc'])(
  'finds the same bad boxes in %s, until they are settled',
  async (layout) => {
    const pictures = await shapes({ count: 6, test: 1 });
    pictures[1].boxes = [
      box('disc', 0, 0, 96, 64),
      box('disc', 10, 10, 0, 20),
      box('disc', 30, 9, 9, 1),
    ];
    pictures[2].boxes = [
      box('disc', 80, 10, 28, 20),
      box('square', -1, 0, 20, 65),
      box('disc', 0, 70, 9, 9),
    ];
    pictures[3].boxes = [
      box('disc', 10, 10, 40, 40),
      box('disc', 20, 10, 40, 40),
      box('disc', 9, 10, 40, 40),
    ];
    pictures[6].boxes = [
      box('disc', 10, 10, 40, 40),
      box('cross', 10, 10, 40, 40),
      box('square', 12, 10, 40, 40),
    ];
    const curation = await openShapes(layout, pictures);
    const audit = await curation.audit({});
    expect(audit.badBoxes).toEqual([
      { row: 1, box: 1, flaw: 'empty', reason: 'has no width' },
      { row: 1, box: 2, flaw: 'empty', reason: 'has a height of 1 pixel' },
      { row: 2, box: 0, flaw: 'out-of-bounds', reason: 'reaches 12 pixels beyond the right edge' },
      {
        row: 2,
        box: 2,
        flaw: 'out-of-bounds',
        isOutside: true,
        reason: 'lies wholly outside the picture',
      },
      {
        row: 3,
        box: 2,
        flaw: 'doubled',
        other: 0,
        reason: 'repeats a box of its class, overlapping it by 95%',
      },
      {
        row: 6,
        box: 1,
        flaw: 'doubled',
        other: 0,
        reason: 'repeats a box of the class disc, overlapping it by 100%',
      },
    ]);
    expect(auditText(audit, [], 'csv')).toMatch(/^2,bad-box,1,out-of-bounds/m);

    const boxes = [
      { row: 1, box: 1, change: 'drop' },
      { row: 2, box: 0, change: 'keep' },
      { row: 3, box: 0, change: 'drop' },
    ];
    curation.edit({ edit: { boxes, drop: [6] } });
    const left = await findBadBoxes(curation.workspace.edited, new Job());
    expect(left.map(({ row, box }) => [row, box])).toEqual([
      [1, 2],
      [2, 2],
    ]);
  },
);
