import type { ColumnPreview, OpenOptions, Role } from '../../protocol/dataset/dataset.ts';

export const roleTitles: Record<Role, string> = {
  features: 'Feature',
  vector: 'Vector',
  label: 'Label',
  text: 'Text',
  image: 'Picture',
  group: 'Group',
  split: 'Split',
  score: 'Score',
  id: 'Id',
  ignore: 'Ignore',
};

export const roleHelp: Record<Role, string> = {
  features: 'A number or category that the model learns from',
  vector: 'An embedding, used as given',
  label: 'The class of each row',
  text: 'Turned into features, unless there are vectors',
  image: 'Turned into features, unless there are vectors',
  group: 'Rows of one group are never parted by a hold-out',
  split: 'Says which rows are for training, validation and test',
  score: 'Shown, and usable as a difficulty score',
  id: 'Joins files, and can be exported',
  ignore: 'Only shown',
};

/** The options with `names` in a new role. A label that is taken away is not guessed anew. */
export function withRole(
  options: OpenOptions,
  columns: ColumnPreview[],
  names: string[],
  role: Role,
): OpenOptions {
  const roles = new Map(options.roles?.map((given) => [given.column, given.role]));
  const oldLabel = columns.find((column) => column.role === 'label')?.name;
  if (role === 'label' && oldLabel !== undefined) roles.set(oldLabel, 'ignore');
  const oldSplit = columns.find((column) => column.role === 'split')?.name;
  if (role === 'split' && oldSplit !== undefined) roles.set(oldSplit, 'ignore');
  for (const name of names) roles.set(name, role);
  const lostLabel = role !== 'label' && oldLabel !== undefined && names.includes(oldLabel);
  return {
    ...options,
    labelled: lostLabel ? false : options.labelled,
    roles: Array.from(roles, ([column, each]) => ({ column, role: each })),
  };
}

const LONG_RUN = 12;

/** The columns in order, with each long run of like ones folded into one entry. */
export function foldRuns(columns: ColumnPreview[]): ColumnPreview[][] {
  const runs: ColumnPreview[][] = [];
  for (const column of columns) {
    const last = runs.at(-1)?.[0];
    const alike =
      last?.role === column.role && last.holds === column.holds && last.file === column.file;
    if (alike) runs[runs.length - 1].push(column);
    else runs.push([column]);
  }
  return runs.flatMap((run) => (run.length >= LONG_RUN ? [run] : run.map((column) => [column])));
}
