import type { ColumnRoles, OpenOptions, Role } from './dataset.ts';
import type { LabelledTask, Task } from './tasks.ts';

function roleByColumn(roles: ColumnRoles): Map<string, Role> {
  return new Map(
    Object.entries(roles).flatMap(([role, columns]) => columns.map((name) => [name, role as Role])),
  );
}

/**
 * Another version of Winnow may guess other roles. These options insist on the saved ones; there
 * are none where the guesses agree.
 */
export function withSavedRoles(
  options: OpenOptions,
  saved: ColumnRoles,
  guessed: ColumnRoles,
): OpenOptions | undefined {
  const now = roleByColumn(guessed);
  const roles = Array.from(roleByColumn(saved), ([column, role]) => ({ column, role })).filter(
    ({ column }) => now.has(column),
  );
  if (roles.every(({ column, role }) => now.get(column) === role)) return undefined;
  return { ...options, roles, labelled: saved.label !== undefined };
}

/** Projects and recipes leave classification unsaid, as they did when there was no other task. */
export function taskToSave(task: Task | undefined, hasBoxes = false): LabelledTask | undefined {
  // Annotations give the rows and their splits, also where their labels are ignored.
  if (task === 'none' && hasBoxes) return 'detection';
  return task === 'classification' || task === 'none' ? undefined : task;
}

/** The task of a project or a recipe, which no later guess may change. */
export function savedTask({ task }: Pick<OpenOptions, 'task'>): LabelledTask {
  return task ?? 'classification';
}
