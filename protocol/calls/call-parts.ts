/** The pieces that several calls are made of. */
import { z } from 'zod';
import type { Run } from '../methods/results.ts';

export const seed = z.uint32().optional();

const perClass = z.array(z.tuple([z.string(), z.number()]));

export const rowList = z.array(z.int().nonnegative());

export const budget = z.union([
  z.strictObject({ count: z.int().positive() }),
  z.strictObject({ percent: z.number().positive().max(100) }),
]);
export const selectionBudget = z.union([
  budget,
  z.strictObject({ tokens: z.int().positive() }),
  z.strictObject({ boxes: z.int().positive() }),
]);

export const limits = z.array(
  z.union([
    z.strictObject({
      kind: z.enum(['min', 'max']),
      column: z.string(),
      value: z.string().optional(),
      size: budget,
    }),
    z.strictObject({ kind: z.literal('balance'), column: z.string() }),
  ]),
);

export const parameterValues = z.record(
  z.string(),
  z.union([z.number(), z.boolean(), z.string(), z.null(), perClass, rowList]),
);

export const parametersByMethod = z.record(z.string(), parameterValues);

export const pins = z.strictObject({
  in: rowList,
  out: rowList,
  sampled: z.literal(true).optional(),
});

/** JSON writes null for a figure that is not a number. */
export const measured = z.union([z.number(), z.null().transform(() => NaN)]);

export const steps = z.array(
  z.strictObject({
    kind: z.string(),
    parameters: parameterValues.optional(),
    off: z.boolean().optional(),
  }),
);

export const run = z.strictObject({
  steps: steps.optional(),
  method: z.string(),
  budget: selectionBudget.optional(),
  limits: limits.optional(),
  tokenizer: z.string().optional(),
  parameters: parameterValues.optional(),
  seed,
  pins: pins.optional(),
}) satisfies z.ZodType<Run>;

export interface Written {
  warnings: string[];
  /** The name to fetch it under, where no path was given. */
  download?: string;
}
