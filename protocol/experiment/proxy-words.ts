/** What is said of a comparison's proxy, for each task. */
import type { LabelledTask } from '../dataset/tasks.ts';
import { counted } from '../words.ts';

interface ProxyWords {
  /** Beside the choice of a judge. */
  help: string;
  linear: string;
  /** Between the learner and the held-out rows. */
  trained: string;
  /** What wrong held-out labels do. */
  harm: string;
  /** How far the result can be trusted. */
  limit: string;
  corrupted(rows: number): string;
}

const TRUST =
  "A small model of Winnow's own. Trust its large gaps, and confirm small ones with your trainer.";

const NO_DETECTOR =
  'This is no detector: it is given every box, and so measures neither localisation nor mAP, nor how many pictures a detector needs. For those, use your own trainer.';

/** In place of the learner, where all boxes have one class. */
export const COVERED_BOXES =
  "The boxes have one class, so nothing was trained: each subset's boxes were measured by how well they cover the looks and sizes of the boxes in";

const classification: ProxyWords = {
  // The figures are those of "Your own model" in docs/benchmarks.md.
  help: `${TRUST} On CIFAR-10 it ordered 97% of pairs of good subsets as a network on pixels did, but only 63% on a pretrained encoder's features.`,
  linear: 'A linear classifier',
  trained: 'was trained on each subset, and tested on',
  harm: 'lower every accuracy',
  limit: 'A model that learns its own features may order close results differently.',
  corrupted: (rows) =>
    `${counted(rows, 'training label was', 'training labels were')} corrupted on purpose.`,
};

const ofValues: ProxyWords = {
  ...classification,
  help: TRUST,
  harm: 'worsen every result',
  corrupted: (rows) =>
    `${counted(rows, 'training row was', 'training rows were')} given another row's label on purpose.`,
};

export const proxyWords: Record<LabelledTask, ProxyWords> = {
  classification,
  'multi-label': ofValues,
  regression: {
    ...ofValues,
    linear: 'A linear regression',
    trained: 'was fitted to each subset by squared error, and tested on',
    limit: 'Another kind of model, such as boosted trees, may order close results differently.',
  },
  detection: {
    ...ofValues,
    help: `A small classifier of the boxes' crops; with one class, how well the kept boxes cover the held-out ones. ${NO_DETECTOR}`,
    trained:
      "was trained on the crops of each subset's boxes, and asked the classes of the boxes in",
    limit: NO_DETECTOR,
    corrupted: (rows) =>
      `Boxes in ${counted(rows, 'training picture')} were given another class on purpose.`,
  },
};
