import { z } from 'zod';
import { measured } from '../calls/call-parts.ts';
import { measures, type Measure } from './measures.ts';
import { experimentRequests, type ExperimentKind, type ExperimentRequests } from './requests.ts';

/** In the place of a method, for what no budget limits: all the rows, or the dense network. */
export const ALL_ROWS = 'all';
/** In the place of a budget, for a method's own size. */
export const OWN_SIZE = 'own';

export const measureName = z.enum(Object.keys(measures) as Measure[]);

export const trialFigures = z.object({
  method: z.string(),
  /** As it would be typed, or `OWN_SIZE`. */
  budget: z.string(),
  seed: z.number(),
  /** The rows, labels or weights that it came to. */
  rows: z.number(),
  /** What choosing them takes from cold. */
  seconds: z.number(),
  values: z.partialRecord(measureName, measured),
  /** For a trial that is judged as it goes: the last measure, by labels or by steps. */
  curve: z.array(z.object({ x: z.number(), seconds: z.number(), value: measured })).optional(),
});

/** One method at one budget with one seed. `kept` has the source rows, for the first seed. */
export type Trial = z.infer<typeof trialFigures> & { kept?: Int32Array };

export type CurvePoint = NonNullable<Trial['curve']>[number];

const facts = z.object({
  dataset: z.string(),
  /** In the order that they are run. */
  methods: z.array(z.object({ id: z.string(), title: z.string() })),
  /** The first is the main one. */
  measures: z.array(measureName).min(1),
  trainingRows: z.number(),
  heldOutRows: z.number(),
  /** The held-out rows of each class, where there are labels. */
  heldOutClasses: z.array(z.number()).optional(),
  /** Where one class has nearly all the training rows: its share in percent, and the rarest class. */
  imbalance: z
    .object({ percent: z.number(), rarest: z.string(), rarestHeldOut: z.number() })
    .optional(),
  usesTestSplit: z.boolean(),
  corruptedRows: z.number(),
  /** The budget to show first. */
  budget: z.string().optional(),
  /** What was trained and what it was judged on. A comparison's is worded from the other fields. */
  basis: z.string().optional(),
  /** Comparisons that were saved by 0.2 or earlier have neither this nor a `kind`. */
  trialsPerSeed: z.number().optional(),
});

const { compare, simulate, race, compress } = experimentRequests;
export const comparisonSetting = facts.extend({
  kind: z.literal('compare').default('compare'),
  request: compare,
});
export const experimentSetting = z.union([
  comparisonSetting,
  facts.extend({ kind: z.literal('simulate'), request: simulate }),
  facts.extend({ kind: z.literal('race'), request: race }),
  facts.extend({ kind: z.literal('compress'), request: compress }),
]);

export type SettingFacts = z.infer<typeof facts>;

/** What is known before the first trial. */
export interface Setting<Kind extends ExperimentKind = ExperimentKind> extends SettingFacts {
  kind: Kind;
  request: ExperimentRequests[Kind];
}

export interface Experiment<Kind extends ExperimentKind = ExperimentKind> {
  setting: Setting<Kind>;
  /** As far as it has got. */
  trials: Trial[];
  warnings?: string[];
}

export type Comparison = Experiment<'compare'>;

/** What an experiment tells as it goes. `id` is its result's. */
export type Finding<Kind extends ExperimentKind = 'compare'> =
  { type: 'setting'; id: string; setting: Setting<Kind> } | { type: 'trial'; trial: Trial };
