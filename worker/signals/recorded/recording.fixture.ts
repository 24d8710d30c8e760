/** Writes recordings as `winnow.Recorder` does. docs/recordings.md has the format. */
import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { encodeNpy, npyHeader } from '../../formats/npy-write.ts';

type ByVisit<Value> = (epoch: number, row: number) => Value;

export interface RecordingPlan {
  rows: number;
  /** A count, or the epochs' own numbers. */
  epochs: number | number[];
  classes?: string[];
  logits?: ByVisit<number[]>;
  labels?: ArrayLike<number>;
  losses?: ByVisit<number>;
  /** Written for the last epoch. */
  embeddings?: (row: number) => number[];
  /** The rows that an epoch logs, in order. By default all of them, last first. */
  order?: (epoch: number) => number[];
  topK?: number;
  processes?: number;
  partRows?: number;
}

function halfBits(value: number): number {
  if (Number.isNaN(value)) return 0x7e00;
  const size = Math.abs(value);
  const exponent = Math.max(-14, Math.floor(Math.log2(size)));
  const bits = ((exponent + 14) << 10) + Math.round(size * 2 ** (10 - exponent));
  return (value < 0 ? 0x8000 : 0) | Math.min(bits, 0x7c00);
}

/** A float16 `.npy` file. */
export function halvesNpy(values: number[], shape: number[]): Uint8Array {
  const { buffer } = Uint16Array.from(values, halfBits);
  return Buffer.concat([npyHeader('<f2', shape), new Uint8Array(buffer)]);
}

export function partName(epoch: number, rank = 0, part = 0): string {
  const padded = (number: number): string => String(number).padStart(4, '0');
  return `epoch-${padded(epoch)}-rank-${rank}-part-${padded(part)}.npz`;
}

/** `arrays` are `.npy` files, by the name of the array. */
export function writePart(path: string, arrays: Record<string, Uint8Array>): void {
  const entries = Object.entries(arrays).map(([name, bytes]) => [`${name}.npy`, bytes]);
  writeFileSync(path, zipSync(Object.fromEntries(entries), { level: 0, mtime: '2020-01-01' }));
}

function logSum(values: number[]): number {
  const most = Math.max(...values);
  return most + Math.log(values.reduce((sum, value) => sum + Math.exp(value - most), 0));
}

function integers(values: number[], shape = [values.length]): Uint8Array {
  return encodeNpy(Int32Array.from(values), shape);
}

function predictions(
  logits: number[][],
  labels: number[] | undefined,
  topK: number,
): Record<string, Uint8Array> {
  const [count, classCount] = [logits.length, logits[0].length];
  const logs = logits.map((row) => {
    const total = logSum(row);
    return row.map((logit) => Math.max(-1000, logit - total));
  });
  const class_count = encodeNpy(BigInt64Array.of(BigInt(classCount)), []);
  if (classCount <= topK)
    return { log_probs: halvesNpy(logs.flat(), [count, classCount]), class_count };
  const ranked = logs.map((row, at) => {
    const rank = (each: number): number => (each === labels?.[at] ? 1 : row[each]);
    return [...row.keys()].sort((a, b) => rank(b) - rank(a));
  });
  const kept = ranked.map((classes) => classes.slice(0, topK));
  const values = (classes: number[], at: number): number[] => classes.map((each) => logs[at][each]);
  const rest = ranked.map((classes, at) => logSum(values(classes.slice(topK), at)));
  return {
    log_probs: halvesNpy(kept.flatMap(values), [count, topK]),
    classes: integers(kept.flat(), [count, topK]),
    rest: halvesNpy(rest, [count]),
    class_count,
  };
}

function arraysOf(plan: RecordingPlan, epoch: number, rows: number[]): Record<string, Uint8Array> {
  const { logits, losses, topK = 16 } = plan;
  const labels = plan.labels && rows.map((row) => plan.labels?.[row] ?? 0);
  const logged = logits && rows.map((row) => logits(epoch, row));
  const lost = losses && Float32Array.from(rows, (row) => losses(epoch, row));
  return {
    rows: integers(rows),
    ...(logged && predictions(logged, labels, topK)),
    ...(labels && { labels: integers(labels) }),
    ...(lost && { losses: encodeNpy(lost, [rows.length]) }),
  };
}

/** A path in a new temporary folder. */
export function scratchPath(name = 'run'): string {
  return join(mkdtempSync(join(tmpdir(), 'winnow-recording-')), name);
}

/** Gives the folder's path. */
export function writeRecording(plan: RecordingPlan, folder = scratchPath()): string {
  const { rows, classes = null, processes = 1, partRows = 4096, embeddings } = plan;
  const epochs = typeof plan.epochs === 'number' ? [...Array(plan.epochs).keys()] : plan.epochs;
  mkdirSync(folder, { recursive: true });
  const manifest = { format: 'winnow-recording', version: 1, rows, classes, processes };
  writeFileSync(join(folder, 'recording.json'), JSON.stringify(manifest));
  for (const epoch of epochs) {
    const order = plan.order?.(epoch) ?? [...Array(rows).keys()].reverse();
    for (let rank = 0; rank < processes; rank++) {
      const own = order.filter((_, at) => at % processes === rank);
      for (let part = 0; part * partRows < own.length; part++) {
        const logged = own.slice(part * partRows, (part + 1) * partRows);
        const name = partName(epoch, rank, part);
        if (plan.logits || plan.losses)
          writePart(join(folder, name), arraysOf(plan, epoch, logged));
        if (!embeddings || epoch !== epochs.at(-1)) continue;
        const vectors = logged.map(embeddings);
        mkdirSync(join(folder, 'embeddings'), { recursive: true });
        writePart(join(folder, 'embeddings', name), {
          rows: integers(logged),
          embeddings: halvesNpy(vectors.flat(), [logged.length, vectors[0].length]),
        });
      }
    }
  }
  return folder;
}

/**
 * The logits of a model that learns each row's true class, some rows sooner than others. Given
 * labels that differ from `truth`, it also starts to memorise those in the later epochs.
 */
export function learningLogits(
  truth: ArrayLike<number>,
  classCount: number,
  { labels = truth, seed = 0 }: { labels?: ArrayLike<number>; seed?: number } = {},
): ByVisit<number[]> {
  const noise = (...keys: number[]): number => {
    const angle = keys.reduce((sum, key) => 31.7 * sum + 12.9898 * key, 1);
    return Math.abs(43758.5453 * Math.sin(angle)) % 1;
  };
  return (epoch, row) =>
    Array.from({ length: classCount }, (_, each) => {
      const learned = each === truth[row] ? (0.4 + noise(row)) * Math.min(epoch + 1, 5) : 0;
      const memorised = each === labels[row] ? 0.3 * Math.max(0, epoch - 3) : 0;
      return learned + memorised + noise(seed, epoch, row, each);
    });
}
