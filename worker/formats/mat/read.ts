import { formatCount } from '../../../protocol/words.ts';
import { product } from '../arrays/layout.ts';
import { memberTables } from '../arrays/members.ts';
import { isHdf5 } from '../hdf5/signature.ts';
import { withRandomAccess } from '../records/random-access.ts';
import type { ByteSource } from '../source.ts';
import type { ReadOptions, Table } from '../table.ts';
import { sparseContent, type Variable } from './variable.ts';
import { version5Variables } from './version-5.ts';

const LABELS_NAME = /label|target|gnd|(^|_)y($|_|tr|te|val)|^(train|test|val)y$/i;

function shapeOf(variable: Variable): number[] {
  if (variable.sparse) return [variable.sparse.rowCount, variable.sparse.starts.length - 1];
  if ('texts' in variable) return [variable.texts.length];
  return 'array' in variable ? variable.array.shape : [];
}

/** MATLAB has no array of one axis: a list is 1 × n or n × 1, and a single value is 1 × 1. */
function squeezed(variable: Variable): Variable {
  if (!('array' in variable)) return variable;
  const { shape } = variable.array;
  const length = product(shape);
  if (!shape.includes(length)) return variable;
  const axes = length === 1 ? { shape: [], strides: [] } : { shape: [length], strides: [1] };
  return { ...variable, array: { ...variable.array, ...axes } };
}

function withLastAxisFirst(variable: Variable): Variable {
  if (variable.sparse) return { path: variable.path, ...sparseContent(variable.sparse, true) };
  if (!('array' in variable)) return variable;
  const rotated = (axes: number[]): number[] => [...axes.slice(-1), ...axes.slice(0, -1)];
  const { shape, strides } = variable.array;
  return {
    ...variable,
    array: { ...variable.array, shape: rotated(shape), strides: rotated(strides) },
  };
}

/** Examples often lie along the last axis, as SVHN's do. Only the number of labels shows that. */
async function tablesOf(
  source: ByteSource,
  given: Variable[],
  { job, expectedRows }: ReadOptions,
): Promise<Table[]> {
  const variables = given.map(squeezed);
  const labelCounts = variables
    .filter((each) => shapeOf(each).length === 1 && LABELS_NAME.test(each.path.at(-1) ?? ''))
    .map((each): number | undefined => shapeOf(each)[0]);
  const counts = labelCounts.length > 0 ? labelCounts : [expectedRows];
  const notes: string[] = [];
  const members = variables.map((variable) => {
    const shape = shapeOf(variable);
    if (shape.length < 2 || counts.includes(shape[0]) || !counts.includes(shape.at(-1)))
      return variable;
    notes.push(
      `${source.file}: ${variable.path.join('.')} is ${shape.map(formatCount).join(' × ')}. Its last axis is taken as the rows, since that matches the labels.`,
    );
    return withLastAxisFirst(variable);
  });
  const tables = await memberTables(source, members, job);
  tables[0].warnings.push(...notes);
  return tables;
}

/** A table for each variable, and for each field of a struct. */
export async function readMat(source: ByteSource, options: ReadOptions): Promise<Table[]> {
  const { job } = options;
  if (!isHdf5(source)) {
    return withRandomAccess(source, job, async (access) =>
      tablesOf(source, await version5Variables(access, source.file, job), options),
    );
  }
  const { withHdf5 } = await import('../hdf5/file.ts');
  const { version73Variables } = await import('./version-7-3.ts');
  return withHdf5(source, job, async (root) => tablesOf(source, version73Variables(root), options));
}
