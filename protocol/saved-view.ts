/** What each screen was set to, as a project keeps it. */
import { z } from 'zod';
import { budget, measured, parametersByMethod, parameterValues } from './call-parts.ts';
import { pins, rowList } from './call-parts.ts';
import { issueKinds, thresholdSchema } from './audit.ts';
import { measureName } from './comparison-calls.ts';
import { learnerNames } from './comparison.ts';
import { variants } from './compression.ts';
import { filterSchema } from './filters.ts';
import { scheduleRequests } from './schedule-calls.ts';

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
  tab: z.enum(['kept', 'dropped', 'lassoed']),
  orders: z.object({ kept: order, dropped: order, lassoed: order }),
});

const map = z.object({
  camera: z.object({ x: number, y: number, zoom: number.positive() }).nullable(),
});

const select = z.object({
  method: text.nullable(),
  budget,
  ownSize: z.boolean(),
  parameters: parametersByMethod,
  seed: z.uint32(),
  pins,
});

const review = z.object({
  probabilities: text.optional(),
  list: z.enum([...issueKinds, 'any', 'edited']),
  threshold: thresholdSchema.optional(),
  keptIn: z.partialRecord(z.enum(issueKinds), rowList).optional(),
});

const compare = z.object({
  methods: ids,
  budgets: text,
  learner: z.enum(learnerNames),
  seeds: number,
  corrupt: number.nullable(),
  /** The id of the comparison on show. */
  shown: text.nullable(),
  measure: measureName.nullable(),
  budget: text.nullable(),
  within: number,
});

const label = z.object({
  mode: z.enum(['label', 'simulate']).nullable(),
  method: text.nullable(),
  batchSize: number,
  parameters: parametersByMethod,
  skipped: rowList,
});

const round = z.object({
  method: text,
  seed: number,
  labels: number,
  accuracy: measured,
  seconds: number,
});

const simulation = z.object({
  methods: ids,
  batch: number,
  rounds: number,
  seeds: number,
  simulation: z.object({ rounds: z.array(round), basis: text, warnings: ids }).nullable(),
  edits: text,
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

const lap = z.object({
  method: text,
  title: text,
  seed: number,
  points: z.array(z.object({ steps: number, seconds: number, value: measured })),
  selectionSeconds: number,
  distinctRows: number,
});

const race = z.object({
  methods: ids.nullable(),
  seeds: number,
  run: z
    .object({
      race: z.object({
        measure: z.enum(['accuracy', 'perplexity']),
        laps: z.array(lap),
        basis: text,
      }),
      request: scheduleRequests.race,
      edits: text,
    })
    .nullable(),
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

/** A part that is left out has its defaults. */
export const savedView = z
  .object({
    window,
    map,
    divider: z.object({ gridPercent: number.min(0).max(100) }),
    search: filterSchema,
    select,
    review,
    compare,
    label,
    simulation,
    schedule,
    race,
    compress,
    /** The encoder that is embedding in the background, and is not yet in use. */
    upgrade: z.object({ encoder: text.nullable() }),
  })
  .partial();
export type SavedView = z.infer<typeof savedView>;
