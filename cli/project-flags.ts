import { UsageError } from '../protocol/errors.ts';
import { projectAmong } from '../protocol/project/project-name.ts';
import { openOptionsOf, type DataFlags } from './data-flags.ts';

/** The project that DATA names, if it is one. It says itself how its files are read. */
export function projectToOpen(paths: string[], flags: DataFlags): string | undefined {
  const project = projectAmong(paths);
  // `select` adds the score columns that its parameters name.
  const [given, usual] = [{ ...flags, score: [] }, { seed: 0 }].map((each) =>
    JSON.stringify(openOptionsOf(each)),
  );
  if (project === undefined || given === usual) return project;
  throw new UsageError(
    `${project} is a project, which has its own files and roles. Leave out the flags for those.`,
  );
}
