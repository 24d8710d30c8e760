import { createHash } from 'node:crypto';
import { counted } from '../../protocol/words.ts';
import type { Work } from '../compute/compute.ts';
import type { DiskCache } from '../compute/disk-cache.ts';
import { version } from '../compute/installation.ts';
import { Job } from '../compute/job.ts';
import { spans, type Span } from '../compute/matrix.ts';
import { requireMemory } from '../compute/memory.ts';
import { columnsWith, type Dataset } from '../dataset/dataset.ts';
import { pictureDigests } from '../dataset/keys/pictures.ts';
import { pixelsOf } from '../dataset/pictures/pixels.ts';
import { textOfRow } from '../dataset/texts.ts';
import type { ImageColumn, VectorColumn } from '../formats/table.ts';
import type { Embedding, Pictures } from './embedding.ts';
import type { Encoder } from './encoders/encoder.ts';
import { KnownRows, type Stored } from './known-rows.ts';
import { loadPicture } from './load-picture.ts';
import { chosenEncoder } from './plan.ts';

export interface CachedWork extends Work {
  disk: DiskCache | undefined;
}

/** An encoder's work is cached in stretches of this many rows, so a cancelled run is not lost. */
const CHUNK_ROWS = 1024;
const STAMPS_AT_ONCE = 256;
/** An embedding of 256 numbers, which few are narrower than, as it is made and once it is scaled. */
const ROW_BYTES = 2 * 4 * 256;

/** Text or pictures, whichever it is. */
export interface Content {
  name: string;
  /** What the rows hold, in a form that is quick to hash. */
  identify(span: Span): Promise<(string | Uint8Array)[]>;
  builtIn(work: Work): Promise<Embedding>;
  /** The same for a row with the same content, wherever it stands and whatever its file is called. */
  digests(job: Job): Promise<(row: number) => string | Uint8Array>;
  encode(work: Work, encoder: Required<Encoder>, rows: number[]): Promise<Embedding>;
  explain(row: number, fault: string): string;
}

function textContent(dataset: Dataset): Content {
  const columns = columnsWith(dataset, 'text');
  const texts = Array.from({ length: dataset.sources.rowCount }, (_, row) =>
    textOfRow(columns, row),
  );
  return {
    name: 'text',
    identify: async ({ start, end }) => texts.slice(start, end).map((text) => text ?? ''),
    builtIn: async (work) =>
      (await import('./text/built-in.ts')).embedTexts(work, texts, dataset.trainingRows),
    digests: async () => (row) => texts[row] ?? '',
    encode: (work, encoder, rows) =>
      encoder.embedTexts(
        work,
        rows.map((row) => texts[row]),
      ),
    explain: (_row, fault) => fault,
  };
}

function pictureContent(dataset: Dataset): Content {
  const column = columnsWith(dataset, 'image')[0] as ImageColumn | VectorColumn;
  const all: Pictures = {
    count: dataset.sources.rowCount,
    load: (row) => loadPicture(column, row),
  };
  return {
    name: 'pictures',
    identify: ({ start, end }) =>
      Promise.all(
        Array.from({ length: end - start }, async (_, at) =>
          column.kind === 'image' ? column.stamp(start + at) : pixelsOf(column, start + at).data,
        ),
      ),
    builtIn: async (work) =>
      (await import('./images/built-in.ts')).embedPictures(work, all, dataset.trainingRows),
    async digests(job) {
      const files = column.kind === 'image' ? await pictureDigests(column, job) : [];
      return (row) => (column.kind === 'image' ? files[row] : pixelsOf(column, row).data);
    },
    encode: (work, encoder, rows) =>
      encoder.embedPictures(work, { count: rows.length, load: (at) => all.load(rows[at]) }),
    explain: (row, fault) =>
      column.kind === 'image' && column.values[row] ? `${column.values[row]}: ${fault}` : fault,
  };
}

function storedOf({ matrix, faults }: Embedding): Stored {
  return { width: matrix.columns, values: matrix.data, faults: [...faults] };
}

async function cached(
  { compute, disk, job }: CachedWork,
  content: Content,
  span: Span,
  maker: (string | Int32Array)[],
  make: (key: string) => Promise<Stored>,
): Promise<Stored> {
  const { kind } = compute;
  const hash = createHash('sha256').update(`${version} ${kind} ${content.name}`);
  for (const part of maker) hash.update(part);
  for (const { start, end } of disk ? spans(span.end - span.start, STAMPS_AT_ONCE) : []) {
    job.throwIfCancelled();
    const rows = await content.identify({ start: span.start + start, end: span.start + end });
    for (const row of rows) hash.update(`${row.length} `).update(row);
  }
  const key = hash.digest('hex');
  const found = await disk?.read<Stored>(key);
  if (found) return found;
  const stored = await make(key);
  if (compute.isStill(kind)) await disk?.write(key, stored);
  return stored;
}

async function encodeInChunks(
  work: CachedWork,
  content: Content,
  encoder: Encoder,
  rowCount: number,
): Promise<Stored> {
  let whole: Stored = { width: 0, values: new Float32Array(), faults: [] };
  const { compute, disk, job } = work;
  const known =
    disk &&
    new KnownRows(disk, `${version} ${compute.kind} ${content.name} ${encoder.stamp}`, () =>
      content.digests(job),
    );
  try {
    for (const { start, end } of spans(rowCount, CHUNK_ROWS)) {
      const report = (_stage: string, fraction: number): void =>
        job.progress(
          `Embedding with ${encoder.name}`,
          (start + fraction * (end - start)) / rowCount,
        );
      const own = { ...work, job: new Job(report, job.flag) };
      const rows = Array.from({ length: end - start }, (_, at) => start + at);
      const encode = async (some: number[]): Promise<Stored> =>
        storedOf(await content.encode(own, encoder as Required<Encoder>, some));
      const { width, values, faults } = await cached(
        work,
        content,
        { start, end },
        [encoder.stamp],
        (key) => (known ? known.chunk(key, rows, encode) : encode(rows)),
      );
      // A chunk with no usable row may not know how wide the vectors are.
      if (width > whole.width)
        whole = { ...whole, width, values: new Float32Array(rowCount * width).fill(NaN) };
      if (width === whole.width) whole.values.set(values, start * width);
      for (const [row, fault] of faults) whole.faults.push([start + row, fault]);
    }
  } finally {
    await known?.save();
  }
  return whole;
}

/** By the encoder, or else the built-in features, which may be fitted on the `trainingRows`. */
export async function embedContent(
  work: CachedWork,
  content: Content,
  encoder: Encoder | undefined,
  rowCount: number,
  trainingRows: Int32Array = new Int32Array(),
): Promise<VectorColumn> {
  const { width, values, faults } = encoder
    ? await encodeInChunks(work, content, encoder, rowCount)
    : await cached(
        work,
        content,
        { start: 0, end: rowCount },
        ['built-in 2', trainingRows],
        async () => storedOf(await content.builtIn(work)),
      );
  const reasons = new Map(faults.map(([row, fault]) => [row, content.explain(row, fault)]));
  return { kind: 'vector', name: '', shape: [width], width, values, faults: reasons };
}

/** The dataset's text or pictures as vectors, with a full reason for each row that has none. */
export async function embed(
  work: CachedWork,
  dataset: Dataset,
  embeds: 'text' | 'image',
): Promise<VectorColumn> {
  const { name, rowCount } = dataset.sources;
  requireMemory(rowCount * ROW_BYTES, `${name}: embedding ${counted(rowCount, 'row')}`);
  const content = embeds === 'text' ? textContent(dataset) : pictureContent(dataset);
  return embedContent(work, content, await chosenEncoder(dataset), rowCount, dataset.trainingRows);
}
