/** What a recipe that is read from a file must look like. */
import { z } from 'zod';
import { limits, parameterValues, pins, steps } from './calls/call-parts.ts';
import { openOptions } from './calls/calls.ts';
import { roles } from './dataset/dataset.ts';
import { editSchema } from './dataset/edits.ts';
import { exportContents, exportFormats, exportSides, formulaRules } from './exports.ts';
import { inputParts, type Recipe } from './methods/results.ts';

const sha256 = z.hash('sha256', { error: 'expected a SHA-256 hash of 64 hexadecimal digits' });

const input = z.strictObject({
  file: z.string().regex(/^(?!\.\.?$)[^/\0]+$/, "expected a file's name, without its folder"),
  sha256,
  part: z.enum(inputParts).optional(),
});

/** The choices that change an export's bytes, beside its content, format and side. */
export const exportOptions = {
  formulas: z.enum(formulaRules).optional(),
  labelHistory: z.boolean().optional(),
};

export const recipeSchema = z.strictObject({
  winnow: z.string(),
  inputs: z.array(input).min(1),
  columns: z.partialRecord(z.enum(roles), z.array(z.string())),
  reading: openOptions.omit({
    labelsFile: true,
    validationFiles: true,
    testFiles: true,
    testLabelsFile: true,
  }),
  features: z.string(),
  steps: steps.optional(),
  method: z.string(),
  budget: z.string().nullable(),
  limits: limits.optional(),
  tokenizer: z.string().optional(),
  parameters: parameterValues,
  pins: pins.optional(),
  edits: z.array(editSchema).optional(),
  seed: z.uint32(),
  device: z.string(),
  export: z
    .strictObject({
      content: z.enum(exportContents),
      format: z.enum(exportFormats),
      side: z.enum(exportSides),
      ...exportOptions,
    })
    .optional(),
  kept: z.strictObject({ rows: z.int().nonnegative(), sha256 }).optional(),
}) satisfies z.ZodType<Recipe>;
