import { z } from 'zod';

/** A name, a password or a query may be a secret, and so may what is no address at all. */
function withoutSecrets(address: string): string {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  return url && /^https?:$/.test(url.protocol) ? url.origin + url.pathname : '';
}

/** Where rows were last sent to be scored. It has no place for the key. */
const endpoint = z.object({
  url: z.string().transform(withoutSecrets),
  model: z.string(),
  referenceModel: z.string(),
});

/** The curator's answers that outlast a launch, whichever browser shows the window. */
export const preferences = z.object({
  /** Whether the confirmation's encoder is ticked. */
  usesEncoder: z.boolean().default(true),
  endpoint: endpoint.optional(),
});

/** What it leaves out stays as it is. */
export const preferenceChange = preferences.extend({ usesEncoder: z.boolean().optional() });

export type Preferences = z.infer<typeof preferences>;
