import { namesIn, readText } from '../../dataset/layouts/files.ts';
import type { FolderFile } from '../../dataset/sources/folder.ts';
import type { Entry } from '../writers/entries.ts';
import type { Cut, SetCut } from './cut.ts';

/** Files such as classes.txt: as they are, or in UTF-8 where `now` changes their names. */
export async function* namesFiles(
  { set: { tree }, placeOf }: SetCut,
  files: FolderFile[],
  now: (names: string[]) => string[],
  { encoding }: Cut,
): AsyncGenerator<Entry> {
  for (const file of files) {
    const [{ text, bytes }, before] = [
      await readText(tree, file, encoding),
      await namesIn(tree, file, encoding),
    ];
    const [names, end] = [now(before), /\r\n/.exec(text)?.[0] ?? '\n'];
    const lines = names.map((name) => name.replace(/[\r\n]+/g, ' ') + end);
    const content = names.join('\n') === before.join('\n') ? bytes : Buffer.from(lines.join(''));
    yield { name: placeOf(file.name), content, compressible: true };
  }
}
