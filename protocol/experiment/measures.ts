import type { Metric } from './trainer.ts';

/** Winnow's own measures. Those without a `unit` are percents. */
export const measures = {
  accuracy: { title: 'Accuracy', help: 'Held-out rows classified rightly.', higherIsBetter: true },
  balanced: {
    title: 'Balanced',
    help: "The mean of the classes' accuracies.",
    higherIsBetter: true,
  },
  worstClass: {
    title: 'Worst class',
    help: 'The accuracy of the class that fares worst.',
    higherIsBetter: true,
  },
  auc: {
    title: 'AUC',
    help: 'The area under the ROC curve, for each class against the rest. Chance is 50.',
    higherIsBetter: true,
  },
  r2: {
    title: 'R²',
    help: "The share of the held-out values' variance that is explained. Guessing their mean gives 0.",
    higherIsBetter: true,
    unit: 'share',
  },
  rmse: {
    title: 'RMSE',
    help: "The root of the mean squared error, in the label's own unit.",
    higherIsBetter: false,
    unit: 'label',
  },
  mae: {
    title: 'MAE',
    help: "The mean absolute error, in the label's own unit.",
    higherIsBetter: false,
    unit: 'label',
  },
  map: {
    title: 'mAP',
    help: 'Mean average precision: how well rows are ranked for a label, averaged over the held-out labels.',
    higherIsBetter: true,
  },
  microF1: {
    title: 'Micro F1',
    help: 'F1 over all labels together, so common labels count most. A label is predicted above 50%.',
    higherIsBetter: true,
  },
  macroF1: {
    title: 'Macro F1',
    help: "The mean of the held-out labels' F1, so rare labels count as much as common ones.",
    higherIsBetter: true,
  },
  boxBalanced: {
    title: 'Balanced, on crops',
    help: "The mean of the classes' accuracies on held-out crops. It is not mAP.",
    higherIsBetter: true,
  },
  boxAccuracy: {
    title: 'Accuracy, on crops',
    help: 'Held-out boxes that are classified rightly from their crops.',
    higherIsBetter: true,
  },
  boxWorstClass: {
    title: 'Worst class',
    help: 'The accuracy on the crops of the class that fares worst.',
    higherIsBetter: true,
  },
  boxCoverage: {
    title: 'Coverage of boxes',
    help: 'Held-out boxes with a kept box among the ten that look most like them.',
    higherIsBetter: true,
  },
  boxes: {
    title: 'Boxes',
    help: 'How many boxes the kept pictures have. To compare methods at the same number, give a budget in boxes.',
    higherIsBetter: true,
    unit: 'count',
  },
  corrupted: {
    title: 'Wrong labels',
    help: 'The share of the kept rows, or of their boxes, whose labels were corrupted.',
    higherIsBetter: false,
  },
  coverage: {
    title: 'Coverage',
    help: 'Held-out rows with a kept row among their ten nearest.',
    higherIsBetter: true,
  },
  distortion: {
    title: 'Distortion',
    help: "The squared distance from a held-out row to the nearest kept one, as a share of the data's variance.",
    higherIsBetter: false,
  },
  meanAccuracy: {
    title: 'Mean over the curve',
    help: 'The accuracy after each batch, averaged over the batches.',
    higherIsBetter: true,
  },
  meanR2: {
    title: 'Mean over the curve',
    help: 'R² after each batch, averaged over the batches.',
    higherIsBetter: true,
    unit: 'share',
  },
  meanMap: {
    title: 'Mean over the curve',
    help: 'The mean average precision after each batch, averaged over the batches.',
    higherIsBetter: true,
  },
  agreement: {
    title: 'Agreement',
    help: 'Held-out rows given the class that the dense network gives them.',
    higherIsBetter: true,
  },
  relativeError: {
    title: 'Output error',
    help: "The change in the outputs, as a share of the dense outputs' size.",
    higherIsBetter: false,
  },
  perplexity: {
    title: 'Perplexity',
    help: 'How many tokens a small language model, once trained, wavers among on held-out text.',
    higherIsBetter: false,
    unit: 'tokens',
  },
} satisfies Record<string, OwnMeasure>;

interface OwnMeasure extends Pick<MeasureInfo, 'title' | 'help' | 'higherIsBetter'> {
  unit?: 'share' | 'label' | 'tokens' | 'count';
}

/** For a task's main measure, its mean over a learning curve. */
export const curveMeans: Record<string, Measure> = {
  accuracy: 'meanAccuracy',
  r2: 'meanR2',
  map: 'meanMap',
};

/** One of Winnow's own, or the name of a metric that the curator's trainer reports. */
export type Measure = keyof typeof measures | (string & {});

export interface MeasureInfo {
  title: string;
  help: string;
  higherIsBetter: boolean;
  isPercent: boolean;
  decimals: number;
  /** What one point of it is. Null where it may be in any unit, so that gaps are told in percent. */
  point: number | null;
}

export interface MeasureSetting {
  trainer?: { metrics: Metric[] };
  student?: { bits: number };
  labelSpread?: number;
}

/** A trainer's metric is in its own unit, even if it has the name of one of Winnow's measures. */
export function measureOf(
  measure: Measure,
  { trainer, student, labelSpread = 1 }: MeasureSetting,
): MeasureInfo {
  const metric = trainer?.metrics.find(({ name }) => name === measure);
  if (!metric && Object.hasOwn(measures, measure)) {
    const { unit, ...own }: OwnMeasure = measures[measure as keyof typeof measures];
    // An error is shown to a thousandth of the labels' spread, or finer.
    const ofLabel = Math.min(20, Math.max(0, 3 - Math.floor(Math.log10(labelSpread))));
    const decimals = unit === 'label' ? ofLabel : unit === 'share' ? 3 : unit === 'count' ? 0 : 1;
    const isRelative = trainer || unit === 'label' || unit === 'count';
    const point = isRelative ? null : unit === 'share' ? 0.01 : 1;
    const distilled = student && {
      title: `${student.bits}-bit accuracy`,
      help: 'Held-out rows that the distilled student classifies rightly.',
    };
    return { ...own, ...distilled, isPercent: !unit, decimals, point };
  }
  const { higherIsBetter = true, decimals = 3 } = metric ?? {};
  const help = 'As your trainer reports it.';
  return { title: measure, help, higherIsBetter, isPercent: false, decimals, point: null };
}
