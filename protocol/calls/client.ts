/** Between the server, a program that drives it, and the windows that the program shows. */
import { z } from 'zod';

export const newWindow = z.strictObject({
  /** Whether a page on this machine, such as a notebook, may show it in a frame. */
  framed: z.boolean(),
});

/** The rows that a window lists as lassoed: those in the lasso that its filters let through. */
export const lassoReport = z.strictObject({
  dataset: z.string(),
  /** As `packRows` writes them. */
  rows: z.base64(),
});
export type LassoReport = z.infer<typeof lassoReport>;
