/** What becomes of the curator's choices in a draft when more files join it. */
import type { OpenOptions, Preview } from '../protocol/dataset/dataset.ts';
import { isCancelled } from '../protocol/errors.ts';

export interface Previewed {
  options: OpenOptions;
  preview: Preview;
}

type Previewer = (options: OpenOptions) => Promise<Preview>;

/** A role is given up only if its column is gone, or now holds what cannot serve in that role. */
async function withFittingRoles(options: OpenOptions, previewWith: Previewer): Promise<Previewed> {
  try {
    return { options, preview: await previewWith(options) };
  } catch (error) {
    if (isCancelled(error) || !options.roles?.length) throw error;
  }
  const { columns } = await previewWith({ ...options, roles: [] });
  const allowed = new Map(columns.map(({ name, allowedRoles }) => [name, allowedRoles]));
  const roles = options.roles.filter(({ column, role }) => allowed.get(column)?.includes(role));
  const fitted = { ...options, roles };
  return { options: fitted, preview: await previewWith(fitted) };
}

/** Previews the larger set of files with as many of the `earlier` choices as still apply. */
export async function carryChoices(
  earlier: Previewed | undefined,
  previewWith: Previewer,
): Promise<Previewed> {
  const carried = await withFittingRoles(earlier?.options ?? {}, previewWith);
  const { labelled, task, ...rest } = carried.options;
  const hadNoTask = task !== undefined && earlier?.preview.task === 'none';
  if (labelled !== false && !hadNoTask) return carried;

  // "No label" was said of the earlier columns, and a file of labels may just have been added.
  const options = task && !hadNoTask ? { ...rest, task } : rest;
  const preview = await previewWith(options);
  const label = preview.columns.find(({ role }) => role === 'label');
  const isNew = label && !earlier?.preview.columns.some(({ name }) => name === label.name);
  return isNew ? { options, preview } : carried;
}
