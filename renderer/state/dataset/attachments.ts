import { uploadFile } from '../../engine/client.ts';
import { shell } from '../../engine/launch.ts';
import { runJob } from '../jobs.ts';

function askForFile(): Promise<File | undefined> {
  const input = Object.assign(document.createElement('input'), { type: 'file' });
  return new Promise((resolve) => {
    input.onchange = input.oncancel = () => resolve(input.files?.[0]);
    input.click();
  });
}

/** Asks for a file that goes with the dataset, and gives a path at which the engine can read it. */
export async function pickFile(): Promise<string | undefined> {
  if (shell) return (await shell.choosePaths('files')).at(0);
  const file = await askForFile();
  return file && runJob('import', 'Copying the file', (job) => uploadFile(file, job));
}

export function fileName(path: string): string {
  return path.replace(/^.*[/\\]/, '');
}
