import { uploadFiles, type PickedFile } from '../../engine/client.ts';
import { shell } from '../../engine/launch.ts';
import { runJob } from '../jobs.ts';

/** A browser's chooser. It gives none when it is dismissed. */
export function askForFiles(kind: 'file' | 'folder'): Promise<PickedFile[]> {
  const input = document.createElement('input');
  Object.assign(input, { type: 'file', webkitdirectory: kind === 'folder' });
  return new Promise((resolve) => {
    input.onchange = input.oncancel = () => resolve(pickedIn(input));
    input.click();
  });
}

export function pickedIn({ files }: HTMLInputElement): PickedFile[] {
  return Array.from(files ?? [], (file) => ({ file, path: file.webkitRelativePath || file.name }));
}

/** Asks for a file that goes with the dataset, and gives a path at which the engine can read it. */
export async function pickFile(): Promise<string | undefined> {
  if (shell) return (await shell.choosePaths('files')).at(0);
  const files = await askForFiles('file');
  if (files.length === 0) return undefined;
  return (await runJob('import', 'Copying the file', (job) => uploadFiles(files, job)))[0];
}

export function fileName(path: string): string {
  return path.replace(/^.*[/\\]/, '');
}
