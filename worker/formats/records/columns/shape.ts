import { isList, type List, type Value } from '../value.ts';

const DECIMAL = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$|^nan$/i;

/**
 * The shape of a list of numbers, or of equal lists of them. Nulls and numbers in quotes may stand
 * among them, but a list of nothing but nulls and quoted integers is not numeric.
 */
export function shapeOf(list: List): number[] | undefined {
  const shape: number[] = [];
  for (let inner: Value = list; isList(inner); inner = inner[0]) shape.push(inner.length);
  if (shape.includes(0)) return undefined;
  let numeric = false;
  const fits = (value: Value, axis: number): boolean => {
    if (!isList(value) || value.length !== shape[axis]) return false;
    if (!Array.isArray(value)) return (numeric = axis === shape.length - 1);
    if (axis < shape.length - 1) return value.every((inner) => fits(inner, axis + 1));
    for (const item of value) {
      if (typeof item === 'number') numeric = true;
      else if (typeof item === 'string' && DECIMAL.test(item)) numeric ||= item.includes('.');
      else if (item !== null) return false;
    }
    return true;
  };
  return fits(list, 0) && numeric ? shape : undefined;
}

/** Copies a list that has a shape to `target` from `start` on, and returns the end. */
export function flatten(list: List, target: Float32Array, start: number): number {
  if (!Array.isArray(list)) {
    target.set(list, start);
    return start + list.length;
  }
  let at = start;
  for (const item of list) {
    if (typeof item === 'number') target[at++] = item;
    else if (isList(item)) at = flatten(item, target, at);
    else target[at++] = item === null ? NaN : Number(item);
  }
  return at;
}

/** Whether the innermost lists are typed as bytes. */
export function holdsBytes(list: Value): boolean {
  return Array.isArray(list) ? holdsBytes(list[0]) : list instanceof Uint8Array;
}
