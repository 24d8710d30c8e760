/** A detection dataset's object view answers to an id of its own, which is made from the dataset's. */
const SUFFIX = '.objects';

export function isObjectView(id: string): boolean {
  return id.endsWith(SUFFIX);
}

/** The id of the dataset itself, whose rows are pictures. */
export function datasetIdOf(id: string): string {
  return isObjectView(id) ? id.slice(0, -SUFFIX.length) : id;
}

export function objectViewId(id: string): string {
  return datasetIdOf(id) + SUFFIX;
}
