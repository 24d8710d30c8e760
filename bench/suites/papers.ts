import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import type * as Library from '../../worker/index.ts';
import { built } from '../built.ts';
import { scratch } from '../data.ts';
import { sectionOf, summaryOf, type Result } from '../papers/page.ts';
import { paperIds, type Paper } from '../papers/paper.ts';

const PAGE = fileURLToPath(new URL('../../docs/papers.md', import.meta.url));
/** What comes before this heading is written by hand. */
const HEADING = '## Results';

const { listMethods } = await built<typeof Library>('index');

function outcomePath(id: string): string {
  return join(scratch('papers'), `${id}.json`);
}

async function paperOf(id: string): Promise<Paper> {
  return (await import(`../papers/${id}.ts`)).paper;
}

async function resultOf(id: string): Promise<Result> {
  const title = listMethods('all').find((method) => method.id === id)?.citation;
  return { ...(await paperOf(id)), title, ...JSON.parse(readFileSync(outcomePath(id), 'utf8')) };
}

async function measure(id: string): Promise<void> {
  const paper = await paperOf(id);
  const lacking = paper.needs.filter((name) => !process.env[name]);
  if (lacking.length > 0) return console.log(`Left out ${id}: set ${lacking.join(' and ')}.\n`);
  const started = performance.now();
  writeFileSync(outcomePath(id), JSON.stringify(await paper.run()));
  const result = await resultOf(id);
  const minutes = ((performance.now() - started) / 60_000).toFixed(1);
  console.log(`${summaryOf([result])}\n\n${sectionOf(result)}\n\nIt took ${minutes} minutes.\n`);
}

async function writePage(): Promise<void> {
  const results = await Promise.all(paperIds.map(resultOf));
  const [introduction] = readFileSync(PAGE, 'utf8').split(HEADING);
  const parts = [introduction + HEADING, summaryOf(results), '## Experiments'];
  const page = [...parts, ...results.map(sectionOf)].join('\n\n');
  writeFileSync(PAGE, await format(page, { ...(await resolveConfig(PAGE)), filepath: PAGE }));
  console.log('Wrote docs/papers.md.\n');
}

/** Measures the papers that `PAPERS` lists, or all. Once each has a result, it writes the page. */
export async function papers(): Promise<void> {
  const wanted = process.env.PAPERS?.split(',').filter(Boolean) ?? paperIds;
  const unknown = wanted.find((id) => !paperIds.includes(id));
  if (unknown) throw new Error(`There is no paper "${unknown}". They are: ${paperIds.join(', ')}.`);
  mkdirSync(scratch('papers'), { recursive: true });
  for (const id of wanted) await measure(id);
  if (paperIds.every((id) => existsSync(outcomePath(id)))) await writePage();
}
