import { z } from 'zod';
import { budget, measured, parametersByMethod, path, seed } from './call-parts.ts';
import { learnerNames, measures, type ComparisonRequest, type Measure } from './comparison.ts';
import { reportFormats } from './exports.ts';

export const measureName = z.enum(Object.keys(measures) as Measure[]);

const compare = z.strictObject({
  methods: z.array(z.string()),
  budgets: z.array(budget.nullable()).min(1),
  parameters: parametersByMethod.optional(),
  learner: z.enum(learnerNames),
  seeds: z.int().min(1).max(100),
  seed,
  corrupt: z.number().min(0).max(100).optional(),
}) satisfies z.ZodType<ComparisonRequest>;

export const comparisonSetting = z.object({
  dataset: z.string(),
  request: compare,
  methods: z.array(z.object({ id: z.string(), title: z.string() })),
  measures: z.array(measureName).min(1),
  trainingRows: z.number(),
  heldOutRows: z.number(),
  heldOutClasses: z.array(z.number()).optional(),
  imbalance: z
    .object({ percent: z.number(), rarest: z.string(), rarestHeldOut: z.number() })
    .optional(),
  usesTestSplit: z.boolean(),
  corruptedRows: z.number(),
});

/** Less the rows that it kept. */
export const trialFigures = z.object({
  method: z.string(),
  budget: z.string(),
  seed: z.number(),
  rows: z.number(),
  seconds: z.number(),
  values: z.partialRecord(measureName, measured),
});

export const comparisonRequests = {
  compare,
  report: z.strictObject({
    format: z.enum(reportFormats),
    /** Left out: the latest one, as far as it got. */
    comparison: z.object({ setting: comparisonSetting, trials: z.array(trialFigures) }).optional(),
    path,
  }),
};
