import { z } from 'zod';

/** The curator's answers that outlast a launch, whichever browser shows the window. */
export const preferences = z.object({
  /** Whether the confirmation's encoder is ticked. */
  usesEncoder: z.boolean().default(true),
});

export type Preferences = z.infer<typeof preferences>;
