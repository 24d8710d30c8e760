import { statSync } from 'node:fs';
import { extname } from 'node:path';
import type { Task } from '../../protocol/dataset/tasks.ts';
import { UsageError } from '../../protocol/errors.ts';
import { checkChoice, formatsOf, spelled } from '../../protocol/exports.ts';
import type { ExportChoice, ExportContent, ExportFormat } from '../../protocol/exports.ts';

/** What a file of each format holds, unless the curator says otherwise. */
const usualContents: Record<ExportFormat, ExportContent> = {
  txt: 'indices',
  csv: 'indices',
  json: 'indices',
  npy: 'indices',
  jsonl: 'subset',
  parquet: 'subset',
  arrow: 'subset',
  npz: 'subset',
  zip: 'pictures',
  folder: 'pictures',
};

const formats = Object.keys(usualContents) as ExportFormat[];

/**
 * What `-o path` asks for. The extension gives the format, and a closing slash a folder. With no
 * path or no extension, the content comes in its default format. For detection, a zip or a folder
 * holds the dataset, since pictures are of little use without their boxes.
 */
export function choiceFor(
  path: string | undefined,
  content: ExportContent | undefined,
  task?: Task,
): Pick<ExportChoice, 'content' | 'format'> {
  if (task === 'detection' && !content && path !== undefined && namesFolderOrZip(path))
    return choiceFor(path, 'dataset');
  const format = path === undefined ? undefined : formatNamed(path, content);
  const chosen = content ?? usualContents[format ?? 'txt'];
  const choice = { content: chosen, format: format ?? formatsOf[chosen][0] };
  checkChoice(choice);
  return choice;
}

function namesFolderOrZip(path: string): boolean {
  if (/(\.zip|[/\\])$/i.test(path)) return true;
  // A name without an extension may be a device, such as /dev/stdout.
  return extname(path) === '' && (statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? true);
}

function formatNamed(path: string, content: ExportContent | undefined): ExportFormat | undefined {
  if (/[/\\]$/.test(path)) return 'folder';
  const extension = extname(path).slice(1).toLowerCase();
  const format = extension === 'tsv' ? 'csv' : formats.find((each) => each === extension);
  // A folder may be called kept-0.1.
  if (format || extension === '' || (content && formatsOf[content].includes('folder')))
    return format;
  const known = content ? formatsOf[content] : formats.filter((each) => each !== 'folder');
  throw new UsageError(
    `${path}: Winnow cannot write .${extension} files. Use one of ${spelled(known)}.`,
  );
}
