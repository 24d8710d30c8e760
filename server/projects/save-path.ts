import { statSync } from 'node:fs';
import { basename, join, sep } from 'node:path';
import { InputError } from '../../protocol/errors.ts';
import { isProjectPath, PROJECT_EXTENSION } from '../../protocol/project/project-name.ts';

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    // Writing there will say what is wrong with the path.
    return false;
  }
}

/** The file that a path given to Save As stands for. In a folder, the project keeps its `name`. */
export function savePathOf(given: string, name: string): string {
  if (isFolder(given)) return join(given, (name || 'project') + PROJECT_EXTENSION);
  if (given.endsWith('/') || given.endsWith(sep))
    throw new InputError(`There is no folder ${given}. Create it first, or choose another.`);
  const path = isProjectPath(given) ? given : given + PROJECT_EXTENSION;
  if (/^[.\s]*$/.test(basename(path).slice(0, -PROJECT_EXTENSION.length)))
    throw new InputError(`Give the project a name, such as project${PROJECT_EXTENSION}.`);
  return path;
}
