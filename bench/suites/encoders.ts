import { readFileSync, writeFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import Papa from 'papaparse';
import type * as computeModule from '../../worker/compute/compute.ts';
import type * as jobModule from '../../worker/compute/job.ts';
import type { Embedding } from '../../worker/features/embedding.ts';
import type * as encoderModule from '../../worker/features/encoders/encoder.ts';
import type * as installModule from '../../worker/features/encoders/install.ts';
import type * as sizeModule from '../../worker/features/encoders/small-pictures.ts';
import { built } from '../built.ts';
import { cifar10 } from '../cifar10.ts';
import { banking77, scratch } from '../data.ts';
import { python } from '../processes.ts';
import { printTable, quantile } from '../report.ts';

const [PICTURES, TEXTS, ROUNDS] = [64, 1024, 3];

const { Compute } = await built<typeof computeModule>('compute/compute');
const { Job } = await built<typeof jobModule>('compute/job');
const { openEncoder } = await built<typeof encoderModule>('features/encoders/encoder');
const { downloadEncoder } = await built<typeof installModule>('features/encoders/install');
const { SMALL_INPUT_SIDE } = await built<typeof sizeModule>('features/encoders/small-pictures');

/** What PyTorch is given: a model, and texts or the paths of pictures. */
interface PeerJob {
  model: string;
  texts?: string[];
  pictures?: string[];
  side?: number;
}

interface Setting {
  title: string;
  encoder: string;
  small?: boolean;
  peer: PeerJob;
}

function spread<Row>(rows: Row[], count: number): Row[] {
  return Array.from({ length: count }, (_, at) => rows[Math.floor((at * rows.length) / count)]);
}

function pictureSettings(): Setting[] {
  const data = cifar10();
  if (!data) return [];
  const pictures = spread(data.files, PICTURES).map((file) => join(data.pictures, file));
  const peer = { model: 'facebook/dinov2-small', pictures };
  const [side, encoder] = [SMALL_INPUT_SIDE, 'dinov2:fast'];
  const title = `In int8, ${side} px`;
  return [
    { title: 'DINOv2 small, 224 px', encoder: 'dinov2', peer },
    { title: 'In int8, 224 px', encoder, peer },
    { title, encoder, small: true, peer: { ...peer, side } },
    { title: `${title}; PyTorch at 224 px`, encoder, small: true, peer },
    { title: 'In int8, 126 px; PyTorch at 224 px', encoder: `${encoder}:126px`, peer },
    {
      title: 'DINOv2 base in int8, 224 px',
      encoder: 'dinov2-base:fast',
      peer: { ...peer, model: 'facebook/dinov2-base' },
    },
  ];
}

function textSettings(): Setting[] {
  if (!banking77) return [];
  const table = readFileSync(join(banking77, 'train.csv'), 'utf8');
  const { data } = Papa.parse<{ text: string }>(table, { header: true, skipEmptyLines: true });
  const texts = spread(data, TEXTS).map(({ text }) => text);
  const peer = { model: 'sentence-transformers/all-MiniLM-L6-v2', texts };
  return [
    { title: 'all-MiniLM-L6-v2', encoder: 'minilm', peer },
    { title: 'In int8', encoder: 'minilm:fast', peer },
  ];
}

/** From files or strings to vectors, once the model is loaded on every thread. */
async function timed(
  compute: computeModule.Compute,
  { encoder: name, small = false, peer: { texts, pictures = [] } }: Setting,
): Promise<{ seconds: number; vectors: Float32Array }> {
  const work = { compute, job: new Job() };
  const encoder = await openEncoder(await downloadEncoder(name, work.job), async () => small);
  const embed = (count: number): Promise<Embedding> | undefined =>
    texts
      ? encoder.embedTexts?.(work, texts.slice(0, count))
      : encoder.embedPictures?.(work, { count, load: (row) => readFile(pictures[row]) });
  const rows = (texts ?? pictures).length;
  await embed(rows / 4);
  const start = performance.now();
  const vectors = (await embed(rows))?.matrix.data ?? new Float32Array();
  return { seconds: (performance.now() - start) / 1000, vectors };
}

/** Needs CIFAR10 or BANKING77, and a WINNOW_PYTHON that has e2e/real-models/requirements.txt. */
export async function encoders(): Promise<void> {
  const settings = [...pictureSettings(), ...textSettings()];
  const peers = [...new Set(settings.map(({ peer }) => peer))];
  const jobs = peers.map((peer, at) => ({ ...peer, output: scratch(`encoded-${at}.f32`) }));
  writeFileSync(scratch('encoder-jobs.json'), JSON.stringify(jobs));
  const compute = new Compute({ device: 'cpu' });

  // The two take turns, so that a change in the machine's speed befalls both.
  const rounds = [];
  for (let round = 0; round < ROUNDS; round++) {
    const theirs = python<number[]>('encoders', scratch('encoder-jobs.json'));
    const ours = [];
    for (const setting of settings) ours.push(await timed(compute, setting));
    rounds.push({ theirs, ours });
  }
  compute.close();

  const lines = [];
  for (const [at, { title, peer }] of settings.entries()) {
    const [job, rows] = [peers.indexOf(peer), (peer.texts ?? peer.pictures ?? []).length];
    const rate = (seconds: number[]): number => rows / quantile(seconds, 0.5);
    const ours = rate(rounds.map((round) => round.ours[at].seconds));
    const theirs = rate(rounds.map((round) => round.theirs[job]));
    const reference = new Float32Array(new Uint8Array(readFileSync(jobs[job].output)).buffer);
    const products = rounds[0].ours[at].vectors.reduce(
      (sum, cell, place) => sum + cell * reference[place],
      0,
    );
    lines.push([
      title,
      ours.toFixed(1),
      theirs.toFixed(1),
      `${(ours / theirs).toFixed(1)} ×`,
      (products / rows).toFixed(3),
    ]);
  }
  printTable(['Setting', 'Winnow, rows/s', 'PyTorch, rows/s', 'Ratio', 'Mean cosine'], lines);
}
