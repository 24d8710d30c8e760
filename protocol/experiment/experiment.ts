import { z } from 'zod';
import { measured } from '../calls/call-parts.ts';
import { labelledTasks } from '../dataset/tasks.ts';
import { measures } from './measures.ts';
import { experimentRequests, type ExperimentKind, type ExperimentRequests } from './requests.ts';
import { metric, training } from './trainer.ts';

/** In the place of a method, for what no budget limits: all the rows, or the dense network. */
export const ALL_ROWS = 'all';
/** In the place of a budget, for a method's own size. */
export const OWN_SIZE = 'own';

/** One of Winnow's own, or a trainer's metric. */
export const measureName = z.union([z.enum(Object.keys(measures)), z.string()]);

/** By measure. A trial that failed has none. */
const figures = z.record(z.string(), measured.optional());

/** What one step of a recipe did in one trial, in rows. */
const stepEffect = z.object({
  dropped: z.number(),
  corrected: z.number(),
  /** How many of the dropped rows are copies of rows of the test split. */
  leaked: z.number().optional(),
  /** Why it could not have found anything. */
  unchecked: z.string().optional(),
});
export type StepEffect = z.infer<typeof stepEffect>;

export const trialFigures = z.object({
  method: z.string(),
  /** As it would be typed, or `OWN_SIZE`. */
  budget: z.string(),
  seed: z.number(),
  /** The rows, labels or weights that it came to. */
  rows: z.number(),
  /** What choosing them takes from cold. */
  seconds: z.number(),
  values: figures,
  /** For a measure that is no share of rows: its standard error from which rows were held out. */
  heldOutErrors: figures.optional(),
  /** For a whole recipe: what its steps did, and the figures of a random subset of its size. */
  steps: z.array(stepEffect).optional(),
  random: figures.optional(),
  /** Where the curator's trainer judges: the runs that gave `values` and `random`. */
  training: training.optional(),
  randomTraining: training.optional(),
  /** In step with the slices of the setting's `split`. */
  slices: z.array(measured).optional(),
  /** For a trial that is judged as it goes: the last measure, by labels or by steps. */
  curve: z.array(z.object({ x: z.number(), seconds: z.number(), value: measured })).optional(),
});

/** One method at one budget with one seed. `kept` has the source rows, for the first seed. */
export type Trial = z.infer<typeof trialFigures> & { kept?: Int32Array };

export type CurvePoint = NonNullable<Trial['curve']>[number];

/** A method, a baseline, a whole recipe, a recipe with steps switched off, or an outside subset. */
const entrant = z.object({
  id: z.string(),
  title: z.string(),
  /** A position in the request's recipes. */
  recipe: z.number().optional(),
  /** For a whole recipe: the titles of its steps. */
  steps: z.array(z.string()).optional(),
  /** The positions of the recipe's steps that this entrant switches off. */
  off: z.array(z.number()).optional(),
  /** For a subset that was made elsewhere: a position in the request's subsets. */
  subset: z.number().optional(),
  /** For one that takes signals from the curator's own model: a phrase that names it. */
  signalSource: z.string().optional(),
});
export type Entrant = z.infer<typeof entrant>;

const facts = z.object({
  dataset: z.string(),
  /** Left out for classes, and for data without labels. */
  task: z.enum(labelledTasks).optional(),
  /** For a regression: the standard deviation of the held-out labels. */
  labelSpread: z.number().optional(),
  /** In the order that they are run. */
  methods: z.array(entrant),
  /** The first is the main one. */
  measures: z.array(measureName).min(1),
  /** Where the curator's trainer judges: its name without folders, and its metrics so far. */
  trainer: z.object({ title: z.string(), metrics: z.array(metric) }).optional(),
  /** For a race that distils: the held-out accuracy of the teacher, and of its copy when first rounded. */
  student: z
    .object({ bits: z.number(), teacherAccuracy: z.number(), untrainedAccuracy: z.number() })
    .optional(),
  trainingRows: z.number(),
  heldOutRows: z.number(),
  /** The held-out rows of each class, where there are labels. */
  heldOutClasses: z.array(z.number()).optional(),
  /** Where one class has nearly all the training rows: its share in percent, and the rarest class. */
  imbalance: z
    .object({ percent: z.number(), rarest: z.string(), rarestHeldOut: z.number() })
    .optional(),
  /** The column that results are split by, with the held-out rows of each value or range. */
  split: z
    .object({
      column: z.string(),
      measure: measureName,
      slices: z.array(z.object({ name: z.string(), rows: z.number() })),
    })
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

/** What an experiment tells as it goes. `id` is its result's. A trainer's metrics revise the setting. */
export type Finding<Kind extends ExperimentKind = 'compare'> =
  { type: 'setting'; id: string; setting: Setting<Kind> } | { type: 'trial'; trial: Trial };
