import { Dataset, Group } from 'h5wasm';
import { InputError } from '../../../protocol/errors.ts';
import { memberTables, type Member } from '../arrays/members.ts';
import type { ByteSource } from '../source.ts';
import type { ReadOptions, Table } from '../table.ts';
import { contentOf } from './dataset.ts';
import { withHdf5 } from './file.ts';
import { isHdf5 } from './signature.ts';

/** Links can lead in a circle. */
const MOST = { depth: 16, datasets: 10_000 };

/** Files whose arrays are parts of something else, and would mislead as columns. */
function refuseOtherLayouts({ attrs }: Group, file: string): void {
  if ('pandas_type' in attrs) {
    throw new InputError(
      `${file}: this is a pandas store. Convert it in Python: pd.read_hdf(path).to_parquet("converted.parquet")`,
    );
  }
  if ('keras_version' in attrs) throw new InputError(`${file}: this is a Keras model, not data.`);
}

function addMembers(members: Member[], group: Group, keys: string[], file: string): void {
  refuseOtherLayouts(group, file);
  for (const key of group.keys()) {
    const [child, path] = [group.get(key), [...keys, key]];
    if (child instanceof Dataset) members.push({ path, ...contentOf(child) });
    else if (!(child instanceof Group))
      members.push({ path, unusable: 'it is a link or a type, not an array.' });
    else if (path.length < MOST.depth) addMembers(members, child, path, file);
    else
      throw new InputError(
        `${file}: its groups are nested over ${MOST.depth} deep, or link in a circle.`,
      );
    if (members.length > MOST.datasets) {
      throw new InputError(
        `${file}: it holds over 10,000 datasets. If each is one row, stack them in Python: np.stack(rows)`,
      );
    }
  }
}

/** A table for each dataset, in any group, by name. */
export async function readHdf5(source: ByteSource, { job }: ReadOptions): Promise<Table[]> {
  if (!isHdf5(source))
    throw new InputError(`${source.file}: the file does not start as an HDF5 file does.`);
  return withHdf5(source, job, async (root) => {
    const members: Member[] = [];
    addMembers(members, root, [], source.file);
    return memberTables(source, members, job);
  });
}
