import { win32 } from 'node:path';

function pathsIn(value: unknown): string[] {
  if (typeof value === 'string') return value.split('\n').filter((line) => win32.isAbsolute(line));
  return typeof value === 'object' && value ? Object.values(value).flatMap(pathsIn) : [];
}

/**
 * A report is passed on, so it names files without their folders. This takes them out of a text,
 * for every absolute path that is a value anywhere in `request`.
 */
export function withoutFolders(request: unknown): (text: string) => string {
  const paths = [...new Set(pathsIn(request))].sort((a, b) => b.length - a.length);
  return (text) =>
    paths.reduce((rest, path) => rest.split(path).join(win32.basename(path) || path), text);
}
