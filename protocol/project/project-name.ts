/** Apart from the project's schemas, so that a command which has no project need not load them. */
import { UsageError } from '../errors.ts';
import type { SourceTrouble } from './project.ts';

export const PROJECT_EXTENSION = '.winnow';

export function isProjectPath(path: string): boolean {
  return path.toLowerCase().endsWith(PROJECT_EXTENSION);
}

/** The project among some paths, which must then be the only one. */
export function projectAmong(paths: string[]): string | undefined {
  const project = paths.find(isProjectPath);
  if (project === undefined || paths.length === 1) return project;
  throw new UsageError(`${project} is a project, which names its own files. Open it alone.`);
}

export function describeTrouble({ path, state }: SourceTrouble): string {
  return state === 'missing'
    ? `${path} is no longer there.`
    : `${path} has changed since the project was saved.`;
}
