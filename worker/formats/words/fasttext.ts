import { InputError } from '../../../protocol/errors.ts';
import { firstLines, scanLines } from '../arrays/lines.ts';
import type { ByteSource } from '../source.ts';
import type { ReadOptions, Table } from '../table.ts';
import { surveyText } from '../text-survey.ts';
import { detached } from '../text.ts';

const SAMPLE_LINES = 20;
/** fastText takes any word with its prefix for a label. Its own examples put a comma after it. */
const LABEL = /(?<=^|\s)__label__(\S+?)(?:\s*[,;])?(?=\s|$)/g;
/** "__label__a,text" is a table whose classes have the prefix. */
const LABEL_AT_AN_END = /^__label__[^\s,;|]+[,;]?(\s|$)|\s__label__[^\s,;|"]+$/;

/** Whether most of the first lines start or end with a `__label__` word. */
export function isFastText(source: ByteSource): boolean {
  const sample = firstLines(source).slice(0, SAMPLE_LINES);
  const labelled = sample.filter((line) => LABEL_AT_AN_END.test(line));
  const hasHeader = labelled[0] !== sample[0] && /[\t,;|]/.test(sample[0]);
  return 2 * labelled.length > sample.length && !hasHeader;
}

export async function readFastText(source: ByteSource, options: ReadOptions): Promise<Table> {
  const { file } = source;
  const text = await surveyText(source, options);
  const labels: (string | null)[] = [];
  const texts: (string | null)[] = [];
  const written = new Map<number, string>();
  let hasSets = false;
  await scanLines(text, options.job, [0, 1], (line) => {
    const own = new Set(Array.from(line.matchAll(LABEL), ([, name]) => name.normalize()));
    hasSets ||= own.size > 1;
    if ([...own].some((name) => /^[[({]|,/.test(name)))
      written.set(labels.length, JSON.stringify([...own]));
    labels.push(detached([...own].sort().join()) || null);
    texts.push(detached(line.replace(LABEL, '').trim()).normalize() || null);
  });
  if (labels.length === 0) throw new InputError(`${file}: the file holds no rows.`);
  const sets = hasSets ? { delimiter: ',', written } : {};
  return {
    file,
    rowCount: labels.length,
    columns: [
      { kind: 'text', name: 'label', values: labels, role: 'label', ...sets },
      { kind: 'text', name: 'text', values: texts },
    ],
    named: true,
    warnings: text.warnings,
  };
}
