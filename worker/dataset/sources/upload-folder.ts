/** How the server's folder for one upload begins. `mkdtemp` adds six characters. */
export const UPLOAD_PREFIX = 'winnow-upload-';

/** That folder, or the one beside a project in which the project keeps its copy of it. */
const uploadFolder = new RegExp(
  String.raw`^.*?([/\\]${UPLOAD_PREFIX}\w{6}| files[/\\][\da-f]{8})(?=[/\\])`,
  's',
);

/**
 * The folder of the upload that an absolute path lies in, if it does. The path alone tells, so a
 * file is treated alike by the window, by the commands and by a project that has been moved.
 */
export function uploadFolderOf(path: string): string | undefined {
  return uploadFolder.exec(path)?.[0];
}
