import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { manifestOf } from './dependencies.ts';

const standardTexts = fileURLToPath(new URL('licences', import.meta.url));
const licenceFile = /^(licen[cs]e|notice|copying)/i;
const licenceSection = /^(#+ *licen[cs].*|licen[cs].*\n-+)\n([\s\S]*?)(?=^#+ |(?![\s\S]))/im;

/** What the engine carries apart from packages, and the file that has its terms. */
const otherParts = {
  'Node.js': 'NODE-LICENSE',
  "The packages bundled into the window's code": 'dist/renderer/licences.md',
  'The sample dataset': 'assets/sample/LICENSE',
};

type Notice = [title: string, text: string];

const read = (...path: string[]): string => readFileSync(join(...path), 'utf8').trim();

function termsOf(folder: string): string {
  const { license, licenses = [] } = manifestOf(folder);
  return license ?? licenses.map(({ type }) => type).join(' OR ');
}

function packageNotice(folder: string): Notice {
  const { name, version, author } = manifestOf(folder);
  const files = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => entry.name);
  const texts = files.filter((file) => licenceFile.test(file)).map((file) => read(folder, file));
  // sharp's builds list in their README the libraries that are linked into them.
  if (texts.length === 0 || name.startsWith('@img/')) {
    const readme = files.find((file) => /^readme/i.test(file));
    const section = readme && licenceSection.exec(read(folder, readme))?.[2].trim();
    const holder = typeof author === 'string' ? author : author?.name;
    texts.push([holder && `By ${holder}.`, section].filter(Boolean).join('\n\n'));
  }
  return [`${name} ${version} (${termsOf(folder)})`, texts.join('\n\n')];
}

/**
 * Gathers the terms of all that a staged engine carries into one file. Some packages only name
 * their licence, so it ends with those licences' texts.
 */
export function stageNotices(engine: string, packages: string[]): void {
  const notices: Notice[] = [
    ...Object.entries(otherParts)
      .filter(([, file]) => existsSync(join(engine, file)))
      .map(([title, file]): Notice => [title, read(engine, file)]),
    ...packages.map((folder) => packageNotice(join(engine, folder))),
    ...readdirSync(standardTexts).map((file): Notice => {
      return [`The text of ${file.replace(/\.txt$/, '')}`, read(standardTexts, file)];
    }),
  ];
  const sections = notices.map(([title, text]) => `${'='.repeat(80)}\n${title}\n\n${text}\n`);
  const opening = 'Winnow is under the MIT licence. It comes with the work of others, below.\n';
  writeFileSync(join(engine, 'THIRD-PARTY-NOTICES.txt'), [opening, ...sections].join('\n'));
}
