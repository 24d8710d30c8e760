import type { ColumnRoles, OpenOptions, Role } from './dataset.ts';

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
