import { flawTitles, pictureFlaws } from '../../../protocol/audit/audit.ts';
import { allBadPictures } from '../../audit/pictures/bad-pictures.ts';
import { hasPictures } from '../../audit/pictures/survey.ts';
import { poolRows } from '../../methods/pins.ts';
import { defineStep, unchecked } from '../step.ts';

export const badPictures = defineStep({
  id: 'bad-pictures',
  title: 'Bad pictures',
  summary: 'Drops pictures that are blank, dark, blown out, blurry or oddly sized.',
  parameters: {
    threshold: {
      type: 'number',
      title: 'Flaw score',
      help: 'Pictures above it are dropped. The audit flags those above 0.5.',
      stage: 'select',
      default: 0.5,
      min: 0.5,
      max: 1,
    },
  },
  unavailable: ({ edited }) =>
    hasPictures(edited.dataset) ? null : 'The dataset has no pictures.',
  readsEmbeddings: () => false,

  async run({ workspace, pool, seed, job }, { threshold }) {
    const found = await allBadPictures(workspace, seed, job);
    if (!found) return unchecked('None of the pictures can be read.');
    const bad = found.filter(({ row, score }) => score > threshold && poolRows(pool, [row]).length);
    const flawOf = new Map(bad.map(({ row, reason }) => [row, flawTitles[reason]]));
    const rows = pictureFlaws
      .map((flaw) => [flawTitles[flaw], bad.filter(({ reason }) => reason === flaw).length])
      .filter(([, count]) => count);
    return {
      drop: [...flawOf.keys()],
      reasonOf: (row) => ({ text: `the picture is ${flawOf.get(row)}` }),
      diagnostics:
        rows.length > 0 ? [{ type: 'table', title: 'Flaws', columns: ['Flaw', 'Rows'], rows }] : [],
    };
  },
});
