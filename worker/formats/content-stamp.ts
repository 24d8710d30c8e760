import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { entriesOf, findRecording, signalFiles, statOf } from './recording/folder.ts';

/** The files at the top of a model's folder and in its `onnx/`, as paths with `/`, in order. */
export function filesOfModel(folder: string): string[] {
  return ['', 'onnx/'].flatMap((part) =>
    entriesOf(join(folder, part)).flatMap((entry) =>
      entry.isDirectory() ? [] : part + entry.name,
    ),
  );
}

/** Changes when a file is written again, or a recording or a model gains, loses or replaces one. */
export function contentStamp(path: string): string {
  const recording = findRecording(path);
  const inside = recording
    ? signalFiles(recording).map((name) => join(recording.path, name))
    : filesOfModel(path).map((name) => join(path, name));
  const stamps = (inside.length > 0 ? inside : [path]).map((each) => {
    const found = statOf(each);
    return `${each} ${found?.size} ${found?.mtimeNs} ${found?.ctimeNs}`;
  });
  return createHash('sha256').update(stamps.join('\n')).digest('hex').slice(0, 32);
}
