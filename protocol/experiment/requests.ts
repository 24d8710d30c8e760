/** What each kind of experiment is asked. Projects keep these, so the schemas read files too. */
import { z } from 'zod';
import {
  budget,
  parametersByMethod,
  parameterValues,
  run,
  seed,
  selectionBudget,
} from '../calls/call-parts.ts';
import { compressionMethods } from '../methods/compression.ts';
import { LARGEST_BATCH, MOST_EPOCHS } from '../schedule/schedule.ts';
import { trainer } from './trainer.ts';

export const learnerNames = ['mlp', 'linear'] as const;

export const DEFAULT_SEEDS = 3;

/** `seeds` seeds are tried, counting up from `seed`. */
const repeats = { seeds: z.int().min(1).max(100), seed };
/** The baselines are always added to `methods`. */
const entrants = { methods: z.array(z.string()), parameters: parametersByMethod.optional() };

export const scheduleExtent = {
  budget,
  epochs: z.int().min(1).max(MOST_EPOCHS).optional(),
  batchSize: z.int().min(1).max(LARGEST_BATCH).optional(),
};

/** A run without what names rows. The comparison gives it its seeds. */
const recipe = run.omit({ seed: true, pins: true }).extend({
  /** Left out: it is named after its method. */
  name: z.string().optional(),
  /** Null: the method's own size. Left out: each of the comparison's budgets. */
  budget: selectionBudget.nullish(),
});

export const experimentRequests = {
  /** Trains on the subsets of each selection method, and of each recipe. */
  compare: z.strictObject({
    ...entrants,
    /** Null: each method's own size, for those that choose one. */
    budgets: z.array(selectionBudget.nullable()),
    /** Each runs whole, and with each of its steps switched off. No step comes before `methods`. */
    recipes: z.array(recipe).optional(),
    /** What counts tokens, unless a recipe has its own. */
    tokenizer: z.string().optional(),
    /** A column, or a measure that a filter can name, for whose values results are given too. */
    splitBy: z.string().optional(),
    /** Lists of rows that were made elsewhere. Without `budgets`, `methods` run at their sizes. */
    subsets: z.array(z.strictObject({ name: z.string().optional(), path: z.string() })).optional(),
    /** The proxy that judges where there is no `trainer`. Left out: `mlp`. */
    learner: z.enum(learnerNames).optional(),
    trainer: trainer.optional(),
    ...repeats,
    /** The stress test: the percent of training labels to move to another class first. */
    corrupt: z.number().min(0).max(100).optional(),
  }),
  /** Hides a dataset's labels, and lets each labelling method ask for them a batch at a time. */
  simulate: z.strictObject({
    ...entrants,
    batch: z.int().positive(),
    rounds: z.int().min(1).max(1000),
    ...repeats,
  }),
  /** Trains on each schedule. */
  race: z.strictObject({ ...entrants, ...scheduleExtent, ...repeats }),
  /** Prunes a network in every way. */
  compress: z.strictObject({
    /** The curator's network, which is given `scale × feature + offset`. Left out: the proxy. */
    model: z
      .strictObject({
        path: z.string(),
        scale: z.number().optional(),
        offset: z.number().optional(),
        /** The class that each output stands for. */
        classes: z.array(z.string()).optional(),
      })
      .optional(),
    /** What makes the network that is exported. */
    method: z.enum(compressionMethods),
    /** Of the weights. Biases are all kept, and not counted. */
    budget,
    parameters: parameterValues.optional(),
    ...repeats,
  }),
};

export type ExperimentKind = keyof typeof experimentRequests;
export type ExperimentRequests = {
  [Kind in ExperimentKind]: z.infer<(typeof experimentRequests)[Kind]>;
};
export type ComparisonRequest = ExperimentRequests['compare'];
export type ComparedRecipe = z.infer<typeof recipe>;
export type SimulationRequest = ExperimentRequests['simulate'];
export type RaceRequest = ExperimentRequests['race'];
export type CompressionRequest = ExperimentRequests['compress'];
