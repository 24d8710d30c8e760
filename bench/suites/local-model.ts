import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { sumOf } from '../../worker/compute/order.ts';
import type * as Library from '../../worker/index.ts';
import { languageModels } from '../../worker/signals/local/catalogue.ts';
import { built } from '../built.ts';
import { banking77, gsm8k, scratch } from '../data.ts';
import { python } from '../processes.ts';
import { printTable, quantile } from '../report.ts';

const [PROBLEMS, QUERIES, ROUNDS] = [32, 256, 3];
/** PyTorch is given the quicker of these batch sizes. */
const BATCHES = [1, 16];

const { openDataset } = await built<typeof Library>('index');

interface Scored {
  token_ids: number[];
  target: number[];
  logprob: (number | null)[];
}

interface Peer {
  summaries: number[][][];
  seconds: number;
}

function linesIn<Line>(path: string): Line[] {
  const lines = readFileSync(path, 'utf8').trim().split('\n');
  return lines.map((line) => JSON.parse(line));
}

function written(name: string, records: object[]): string {
  writeFileSync(scratch(name), records.map((each) => `${JSON.stringify(each)}\n`).join(''));
  return scratch(name);
}

/** Without a cache. The model stays loaded from one call to the next. */
async function timed(path: string, model: string): Promise<{ seconds: number; rows: Scored[] }> {
  const [curation, output] = [await openDataset(path, { cache: false }), scratch('scored.jsonl')];
  const started = performance.now();
  await curation.scoreByModel({ model, output });
  const seconds = (performance.now() - started) / 1000;
  curation.close();
  return { seconds, rows: linesIn(output) };
}

async function measured(title: string, records: object[], model: string): Promise<string[]> {
  const entry = languageModels.find(({ id }) => id === model);
  const [path, texts] = [written('to-score.jsonl', records), scratch('texts.jsonl')];
  const curation = await openDataset(path, { cache: false });
  await curation.exportTexts({ path: texts });
  curation.close();

  const rounds: [ours: number, theirs: number][] = [];
  let [tokens, gap] = [0, 0];
  await timed(written('warm-up.jsonl', records.slice(0, 4)), model);
  for (let round = 0; round < ROUNDS; round++) {
    const { seconds, rows } = await timed(path, model);
    const given = linesIn<{ text: string }>(texts).map(({ text }, row) => ({
      ...records[row],
      text,
      target: rows[row].target,
    }));
    const jobs = BATCHES.map((batch) => ({ model: entry?.repository, rows: given, batch }));
    const peers = python<Peer[]>('language_models', written('jobs.json', [jobs]));
    const own = rows.flatMap(({ logprob }) => logprob.filter((each) => each !== null));
    gap = Math.max(...peers[0].summaries.flat().map(([each], at) => Math.abs(each - own[at])));
    tokens = sumOf(rows.map(({ token_ids: ids }) => ids.length));
    rounds.push([seconds, Math.min(...peers.map((peer) => peer.seconds))]);
  }
  const [ours, theirs] = [0, 1].map((side) =>
    quantile(
      rounds.map((each) => each[side]),
      0.5,
    ),
  );
  const rates = [ours, theirs].map((seconds) => (tokens / seconds).toFixed(0));
  return [`\`${model}\``, title, ...rates, `${(theirs / ours).toFixed(2)} ×`, gap.toExponential(0)];
}

export async function localModel(): Promise<void> {
  if (!gsm8k || !banking77) return console.log('Left out: set GSM8K and BANKING77.\n');
  const problems = linesIn<Record<string, string>>(join(gsm8k, 'test.jsonl')).slice(0, PROBLEMS);
  const chats = problems.map(({ question, answer }) => ({
    messages: [
      { role: 'user', content: question },
      { role: 'assistant', content: answer },
    ],
  }));
  const table = readFileSync(join(banking77, 'test.csv'), 'utf8');
  const { data } = Papa.parse<{ text: string }>(table, { header: true });
  const queries = data.slice(0, QUERIES).map(({ text }) => ({ text }));
  const rows: string[][] = [];
  for (const model of ['smollm2', 'distilgpt2']) {
    rows.push(await measured('GSM8K as chats', chats, model));
    rows.push(await measured('Banking77', queries, model));
  }
  printTable(['Model', 'Rows', 'Tokens a second', 'PyTorch', 'Speed', 'Largest gap'], rows);
}
