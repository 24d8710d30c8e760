import type { Metric } from './trainer.ts';

/** Winnow's own measures. All but perplexity are percents. */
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
  corrupted: {
    title: 'Wrong labels',
    help: 'The share of the kept rows whose labels were corrupted.',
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
  },
};

/** One of Winnow's own, or the name of a metric that the curator's trainer reports. */
export type Measure = keyof typeof measures | (string & {});

export interface MeasureInfo {
  title: string;
  help: string;
  higherIsBetter: boolean;
  isPercent: boolean;
  decimals: number;
}

/** A trainer's metric is in its own unit, even if it has the name of one of Winnow's measures. */
export function measureOf(
  measure: Measure,
  { trainer, student }: { trainer?: { metrics: Metric[] }; student?: { bits: number } },
): MeasureInfo {
  const metric = trainer?.metrics.find(({ name }) => name === measure);
  if (!metric && Object.hasOwn(measures, measure)) {
    const own = measures[measure as keyof typeof measures];
    const distilled = student && {
      title: `${student.bits}-bit accuracy`,
      help: 'Held-out rows that the distilled student classifies rightly.',
    };
    return { ...own, ...distilled, isPercent: measure !== 'perplexity', decimals: 1 };
  }
  const { higherIsBetter = true, decimals = 3 } = metric ?? {};
  const help = 'As your trainer reports it.';
  return { title: measure, help, higherIsBetter, isPercent: false, decimals };
}
