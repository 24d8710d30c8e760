/** What each screen was set to, as a project keeps it. */
import { z } from 'zod';
import { issueKinds, thresholdSchema } from '../audit/audit.ts';
import {
  budget,
  limits,
  parametersByMethod,
  parameterValues,
  pins,
  rowList,
  selectionBudget,
  steps,
} from '../calls/call-parts.ts';
import { filterSchema } from '../dataset/filters.ts';
import { chosenSources } from '../dataset/recordings.ts';
import { measureName } from '../experiment/experiment.ts';
import { releasedRace, releasedSimulation } from '../experiment/released.ts';
import { experimentRequests, learnerNames } from '../experiment/requests.ts';
import { variants } from '../methods/compression.ts';
import { packedPseudoLabels } from './packed.ts';

const [number, text, ids] = [z.number(), z.string(), z.array(z.string())];
const order = z.enum(['highest', 'lowest', 'row']);

const window = z.object({
  screen: z.enum(['select', 'review', 'compare', 'label', 'schedule', 'compress']),
  colourBy: z.enum(['class', 'score', 'kept']),
  scoreName: text.nullable(),
  classes: z.array(z.int()),
  brush: z.object({ score: text, low: number, high: number }).nullable(),
  /** As `packRows` writes it. */
  lasso: z.base64().nullable(),
  focus: z.int().nonnegative(),
  tab: z.enum(['kept', 'dropped', 'lassoed', 'pinned']),
  orders: z.object({ kept: order, dropped: order, lassoed: order, pinned: order.optional() }),
});

const map = z.object({
  camera: z.object({ x: number, y: number, zoom: number.positive() }).nullable(),
});

const select = z.object({
  steps: steps.optional(),
  method: text.nullable(),
  /** False: the method is switched off. */
  selects: z.boolean().optional(),
  budget: selectionBudget,
  ownSize: z.boolean(),
  limits: limits.optional(),
  tokenizer: text.optional(),
  parameters: parametersByMethod,
  seed: z.uint32(),
  /** In format 1. Pins and skips are now edits. */
  pins: pins.optional(),
});

const review = z.object({
  probabilities: text.optional(),
  list: z.enum([...issueKinds, 'any', 'edited']),
  threshold: thresholdSchema.optional(),
  keptIn: z.partialRecord(z.enum(issueKinds), rowList).optional(),
});

const shown = z.object({
  /** The id of the experiment on show. */
  shown: text.nullable(),
  /** Null for the default. */
  measure: measureName.nullable(),
  budget: text.nullable(),
});
export type ExperimentView = z.infer<typeof shown>;

/** Up to 0.2, `shown` was part of this. */
const compare = shown.partial().extend({
  methods: ids,
  budgets: text,
  learner: z.enum(learnerNames),
  seeds: number,
  corrupt: number.nullable(),
  within: number,
  subject: z.enum(['methods', 'recipe']).optional(),
  splitBy: text.optional(),
  subsets: z.array(z.object({ path: text })).optional(),
});

/** As it was typed. Opening a project never runs it. */
const trainer = z.object({
  isJudge: z.boolean(),
  command: text,
  cwd: text,
  metric: text,
  better: z.enum(['guess', 'higher', 'lower']),
  holdOut: z.boolean(),
  parallel: number,
});
export type TrainerForm = z.infer<typeof trainer>;

const label = z.object({
  mode: z.enum(['label', 'simulate']).nullable(),
  method: text.nullable(),
  batchSize: number,
  parameters: parametersByMethod,
  skipped: rowList.optional(),
});

const simulation = z.object({
  methods: ids,
  batch: number,
  rounds: number,
  seeds: number,
  /** Up to 0.2, the one result was kept here. */
  simulation: releasedSimulation.nullish(),
  edits: text.optional(),
});

const schedule = z.object({
  mode: z.enum(['play', 'measure']),
  settings: z.object({
    method: text,
    budget,
    epochs: number,
    batchSize: number,
    parameters: parametersByMethod,
    seed: z.uint32(),
  }),
});

const race = z.object({
  methods: ids.nullable(),
  seeds: number,
  /** Up to 0.2, the one result was kept here. */
  run: z.object({ race: releasedRace, request: experimentRequests.race, edits: text }).nullish(),
});

const compress = z.object({
  source: z.enum(['proxy', 'file']),
  path: text.optional(),
  scale: text,
  offset: text,
  classes: text,
  budget: text,
  pruner: z.enum([...variants, 'magnitude']),
  parameters: parameterValues,
  seeds: number,
});

/** A detection dataset has these once for its pictures, and once for its objects. */
const ofRows = {
  window,
  map,
  search: filterSchema,
  sources: chosenSources,
  cartography: z.object({
    isShown: z.boolean(),
    colourBy: z.enum(['correctness', 'class', 'kept']),
  }),
  review,
};

/** A part that is left out has its defaults. */
export const savedView = z
  .object({
    ...ofRows,
    objects: z.object({ ...ofRows, isShown: z.boolean() }).partial(),
    divider: z.object({ gridPercent: number.min(0).max(100) }),
    select,
    experiments: z.object({ compare: shown, simulate: shown, race: shown, compress: shown }),
    compare,
    trainer,
    label,
    pseudo: z.object({ proposal: packedPseudoLabels.extend({ edits: text }).nullable() }),
    simulation,
    schedule,
    race,
    compress,
    /** The encoder that is embedding in the background, and is not yet in use. */
    upgrade: z.object({ encoder: text.nullable() }),
  })
  .partial();
export type SavedView = z.infer<typeof savedView>;
