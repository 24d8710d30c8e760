import { readNpy } from '../npy.ts';
import type { ByteSource } from '../source.ts';
import type { ReadOptions, Table } from '../table.ts';
import { firstNameIn, isZip, withZip, type Zip, type ZipEntry } from '../zip.ts';
import { UnusableArray } from './layout.ts';
import { usableParts } from './parts.ts';
import { isSparseMatrix, readSparseMatrix } from './scipy-sparse.ts';

/** An entry's declared size is believed while the whole zip is within this factor of it. */
const TRUSTED_RATIO = 4;

/** What Winnow's own exports hold beside their arrays. */
export const RECIPE_ENTRY = 'recipe.json';

/** Under another name, only a zip of nothing but arrays counts: one with folders is a folder. */
export async function isNpz(source: ByteSource): Promise<boolean> {
  if (!isZip(source)) return false;
  if (source.extension === 'npz') return withZip(source, (zip) => filesOf(zip).some(isArray));
  if (!firstNameIn(source).endsWith('.npy')) return false;
  return withZip(source, (zip) =>
    filesOf(zip).every((entry) => isArray(entry) && !entry.name.includes('/')),
  );
}

/** A table for each array, in the order saved. */
export function readNpz(source: ByteSource, options: ReadOptions): Promise<Table[]> {
  const { file } = source;
  return withZip(source, async (zip) => {
    const files = filesOf(zip);
    const arrays = new Map(files.filter(isArray).map((entry) => [entry.name.slice(0, -4), entry]));
    if (isSparseMatrix(arrays)) return [await readSparseMatrix(source, arrays, options)];

    const tables: Table[] = [];
    const reasons = files
      .filter((entry) => !isArray(entry))
      .map(({ name }) => `${file}/${name}: it is not a .npy array.`);
    for (const [part, entry] of arrays) {
      const trusted = entry.size <= TRUSTED_RATIO * (source.size ?? 0);
      const inner = {
        ...(await entry.source()),
        stem: part,
        size: trusted ? entry.size : undefined,
      };
      const load = (more = ''): string =>
        `np.load(${JSON.stringify(file)}${more})[${JSON.stringify(part)}]`;
      try {
        const table = await readNpy(inner, options, load);
        tables.push({ ...table, file, part, named: !/^arr_\d+$/.test(part) });
      } catch (error) {
        if (!(error instanceof UnusableArray)) throw error;
        reasons.push(error.message);
      }
    }
    return usableParts(file, tables, reasons);
  });
}

function filesOf({ entries }: Zip): ZipEntry[] {
  return entries.filter(({ name }) => !name.startsWith('__MACOSX/') && name !== RECIPE_ENTRY);
}

function isArray({ name }: ZipEntry): boolean {
  return /.\.npy$/.test(name);
}
