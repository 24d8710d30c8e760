/** Which of a browser's files belong to recorded runs, by their names alone. */

const MANIFEST = /(^|\/)recording\.json$/;
const PART = /^(embeddings\/)?epoch-\d+-rank-\d+-part-\d+\.npz$/;

/** The folders of the runs, each ending in a slash; empty for files that were picked loose. */
export function runFolders(files: { path: string }[]): string[] {
  return files.flatMap(({ path }) => (MANIFEST.test(path) ? [path.replace(MANIFEST, '$1')] : []));
}

/**
 * Leaves out the checkpoints and drafts in a run's folder. Loose parts get a folder, and so do
 * several runs side by side, which are the seeds of one recording.
 */
export function recordingUploads<File extends { path: string }>(files: File[]): File[] {
  const isPartOf = (run: string, { path }: File): boolean =>
    path.startsWith(run) && PART.test(path.slice(run.length));
  const runs = runFolders(files).filter((run) => files.some((file) => isPartOf(run, file)));
  const atTop = runs.filter((run) => run.split('/').length === 2);
  return files.flatMap((file) => {
    const own = runs.find((run) => isPartOf(run, file) || file.path === `${run}recording.json`);
    if (own === undefined)
      return runs.some((run) => run !== '' && file.path.startsWith(run)) ? [] : [file];
    const folder = own === '' ? 'run/' : atTop.length > 1 && atTop.includes(own) ? 'runs/' : '';
    return [{ ...file, path: folder + file.path }];
  });
}
