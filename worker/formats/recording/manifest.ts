import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../../protocol/errors.ts';
import { explain } from '../byte-reader.ts';
import { parseOwnJson } from '../own-json.ts';
import { MANIFEST, type RunFolder } from './folder.ts';

export const FORMAT = 'winnow-recording';
const VERSION = 1;

const manifestSchema = z.object({
  version: z.literal(VERSION),
  /** The length of the training set. */
  rows: z.int().positive(),
  /** The names of the model's outputs. */
  classes: z.array(z.union([z.string(), z.number()]).transform(String)).nullish(),
  processes: z.int().positive().default(1),
});

export type Manifest = z.infer<typeof manifestSchema>;

export async function readManifest({ path, name }: RunFolder): Promise<Manifest> {
  const file = `${name}/${MANIFEST}`;
  const text = await readFile(join(path, MANIFEST), 'utf8').catch((error) => explain(file, error));
  const written = parseOwnJson(file, text.replace(/^\uFEFF/, ''));
  if (written?.format !== FORMAT)
    throw new InputError(`${file}: its "format" is not "${FORMAT}", so no recorder wrote it.`);
  if (typeof written.version === 'number' && written.version > VERSION) {
    throw new InputError(
      `${file}: it is in version ${written.version} of the format, and this Winnow reads version ${VERSION}. Update Winnow.`,
    );
  }
  const { data, error } = manifestSchema.safeParse(written);
  if (data) return data;
  const [{ path: field, message }] = error.issues;
  throw new InputError(`${file}, "${field.join('.')}": ${message}.`);
}
