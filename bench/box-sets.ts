/** Detection sets in Pascal VOC's layout, whose boxes can be given wrong classes. */
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { unzipSync } from 'fflate';
import sharp, { type OverlayOptions } from 'sharp';
import type { LabelIssue } from '../protocol/audit/label-audit.ts';
import type { DatasetSummary } from '../protocol/dataset/dataset.ts';
import type { LabelSets } from '../protocol/dataset/tasks.ts';
import { Random } from '../worker/compute/random.ts';
import type { Cifar10 } from './cifar10.ts';

const CLASS_OF_BOX = /(?<=<object>\s*<name>)[^<]+/g;
const CANVAS = { count: 250, cell: 72, across: 4, down: 3, leastSide: 32 };

export interface BoxSet {
  folder: string;
  /** The clean XML files, by path. */
  annotations: Map<string, string>;
}

/** A picture that is there stays as it is, so that its features stay cached. */
function writeOnce(path: string, content: Uint8Array): void {
  mkdirSync(dirname(path), { recursive: true });
  if (!existsSync(path)) writeFileSync(path, content);
}

export function unpackedVoc(archive: string, folder: string): BoxSet {
  const annotations = new Map<string, string>();
  for (const [name, bytes] of Object.entries(unzipSync(readFileSync(archive)))) {
    if (name.endsWith('.xml')) annotations.set(join(folder, name), Buffer.from(bytes).toString());
    else if (!name.endsWith('/')) writeOnce(join(folder, name), bytes);
  }
  return { folder, annotations };
}

/** CIFAR-10's pictures at random sizes, 4 to 12 on a canvas. The k-th class is 1 / k as common as the first. */
export async function pastedCifar(cifar: Cifar10, folder: string): Promise<BoxSet> {
  const [{ cell, across, down, leastSide }, random] = [CANVAS, new Random(0)];
  const [width, height] = [cell * across, cell * down];
  const names = [...new Set(cifar.labels.clean)];
  const draw = (): number => {
    const row = random.below(cifar.files.length);
    return random.next() * (names.indexOf(cifar.labels.clean[row]) + 1) < 1 ? row : draw();
  };
  const annotations = new Map<string, string>();
  for (let canvas = 0; canvas < CANVAS.count; canvas++) {
    const [overlays, objects] = [[] as OverlayOptions[], [] as string[]];
    for (const place of random.shuffle([...Array(across * down).keys()]).slice(random.below(9))) {
      const [row, side] = [draw(), leastSide + random.below(cell - leastSide)];
      const [left, top] = [cell * (place % across), cell * Math.floor(place / across)];
      const input = await sharp(join(cifar.pictures, cifar.files[row])).resize(side).toBuffer();
      overlays.push({ input, left, top });
      objects.push(
        `<object><name>${cifar.labels.clean[row]}</name><bndbox><xmin>${left + 1}</xmin><ymin>${top + 1}</ymin><xmax>${left + side}</xmax><ymax>${top + side}</ymax></bndbox></object>`,
      );
    }
    const blank = sharp({ create: { width, height, channels: 3, background: 'grey' } });
    const picture = await blank.composite(overlays).png().toBuffer();
    writeOnce(join(folder, 'JPEGImages', `${canvas}.png`), picture);
    annotations.set(
      join(folder, 'Annotations', `${canvas}.xml`),
      `<annotation><filename>${canvas}.png</filename><size><width>${width}</width><height>${height}</height></size>${objects.join('')}</annotation>`,
    );
  }
  return { folder, annotations };
}

/** Writes the annotations, with each box given one of the other classes by a chance of `share`. */
export function writeSwapped({ annotations }: BoxSet, share: number, seed = 0): void {
  const random = new Random(seed);
  const names = [...new Set([...annotations.values()].join('').match(CLASS_OF_BOX))];
  const swapped = (name: string): string =>
    random.next() < share
      ? names[(names.indexOf(name) + 1 + random.below(names.length - 1)) % names.length]
      : name;
  for (const [path, xml] of annotations) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, xml.replace(CLASS_OF_BOX, swapped));
  }
}

export interface SwapsFound {
  /** Of the training pictures. */
  boxes: number;
  swapped: number;
  flagged: number;
  /** Both swapped and flagged; and of those, how many are suggested their own class. */
  found: number;
  restored: number;
}

export function swapsFound(
  truth: LabelSets,
  { values, training }: DatasetSummary,
  issues: LabelIssue[],
): SwapsFound {
  const given = values as LabelSets;
  const faultsOf = new Map(issues.map(({ row, boxes }) => [row, boxes]));
  const counts = { boxes: 0, swapped: 0, flagged: 0, found: 0, restored: 0 };
  given.ofRow.forEach((set, row) => {
    if (training?.[row] === 0) return;
    given.sets[set].forEach((label, box) => {
      const name = truth.names[truth.sets[truth.ofRow[row]][box]];
      const fault = faultsOf.get(row)?.find((each) => each.box === box);
      const isSwapped = given.names[label] !== name;
      counts.boxes++;
      if (isSwapped) counts.swapped++;
      if (fault) counts.flagged++;
      if (fault && isSwapped) counts.found++;
      if (fault && given.names[fault.suggested] === name) counts.restored++;
    });
  });
  return counts;
}
