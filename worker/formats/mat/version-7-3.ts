import { Dataset, Group, Reference } from 'h5wasm';
import type { Content } from '../arrays/members.ts';
import { contentOf } from '../hdf5/dataset.ts';
import { charRows, COMPLEX, MIXED, OBJECT, sparseContent, type Variable } from './variable.ts';

const DEEPEST_STRUCT = 16;
const NUMERIC_CLASS = /^(double|single|u?int\d+|logical)$/;

function classOf({ attrs }: Dataset | Group): string {
  return String(attrs.MATLAB_class?.value ?? '');
}

/** An empty array is stored as its shape. */
function isEmpty({ attrs }: Dataset): boolean {
  return 'MATLAB_empty' in attrs;
}

function numbersIn(dataset: unknown): Float64Array {
  const values = dataset instanceof Dataset ? (dataset.value as ArrayLike<number | bigint>) : [];
  return Float64Array.from(values, Number);
}

function textsOf(dataset: Dataset): (string | null)[] {
  return isEmpty(dataset) ? [] : charRows(numbersIn(dataset), dataset.shape?.at(-1) ?? 1);
}

function cellsOf(dataset: Dataset): Content {
  const references = dataset.value;
  if (!Array.isArray(references) || !dataset.shape?.includes(references.length)) return MIXED;
  const texts: (string | null)[] = [];
  for (const reference of references) {
    const cell = reference instanceof Reference && dataset.dereference(reference);
    if (!(cell instanceof Dataset) || !(isEmpty(cell) || classOf(cell) === 'char')) return MIXED;
    const rows = textsOf(cell);
    if (rows.length > 1) return MIXED;
    texts.push(rows[0] ?? null);
  }
  return { texts };
}

function matrixOf(dataset: Dataset): Content {
  const kind = classOf(dataset);
  if (isEmpty(dataset)) return { unusable: 'the matrix is empty.' };
  if (kind === 'char') return { texts: textsOf(dataset) };
  if (kind === 'cell') return cellsOf(dataset);
  if (!NUMERIC_CLASS.test(kind)) return kind === '' ? MIXED : OBJECT;
  if (dataset.metadata.compound_type) return COMPLEX;
  const content = contentOf(dataset);
  if (!('array' in content)) return content;
  // HDF5 is row-major, so MATLAB writes its axes in reverse.
  const { shape, strides } = content.array;
  return { array: { ...content.array, shape: shape.toReversed(), strides: strides.toReversed() } };
}

function sparseOf(group: Group, path: string[]): Variable {
  const data = group.keys().includes('data') ? group.get('data') : null;
  if (data instanceof Dataset && data.metadata.compound_type) return { path, ...COMPLEX };
  const sparse = {
    rowCount: Number(group.attrs.MATLAB_sparse.value),
    starts: numbersIn(group.get('jc')),
    rows: numbersIn(data && group.get('ir')),
    values: numbersIn(data),
  };
  return { path, sparse, ...sparseContent(sparse) };
}

/** The variables of a file of version 7.3, which is HDF5. A struct is a group. */
export function version73Variables(group: Group, keys: string[] = []): Variable[] {
  // MATLAB's own groups, such as #refs#, hold what cells and objects point to.
  return group
    .keys()
    .filter((key) => !key.startsWith('#'))
    .flatMap((key): Variable[] => {
      const [child, path] = [group.get(key), [...keys, key]];
      if (child instanceof Dataset) return [{ path, ...matrixOf(child) }];
      if (!(child instanceof Group)) return [];
      if ('MATLAB_sparse' in child.attrs) return [sparseOf(child, path)];
      const isStruct = classOf(child) === 'struct' && path.length < DEEPEST_STRUCT;
      return isStruct ? version73Variables(child, path) : [{ path, ...OBJECT }];
    });
}
