/** One picture's YOLO label file: a line for each box, polygon, oriented box or pose. */
import { InputError } from '../../../protocol/errors.ts';
import { counted, quoted } from '../../../protocol/words.ts';
import { boundsOf } from './bounds.ts';
import { coordinateOf, linesOf } from './lines.ts';

export interface YoloBox {
  label: number;
  /** Left, top, right and bottom, as shares of the picture. */
  edges: number[];
  /** From 0. */
  line: number;
}

/** A class beyond this is some other number, and would ask for a list of as many names. */
export const MOST_CLASSES = 100_000;

/** Keypoints follow the box, each with a visibility of 0, 1 or 2. */
function looksLikePose(values: number[]): boolean {
  const isVisibility = (value: number, at: number): boolean =>
    at % 3 < 2 || [0, 1, 2].includes(value);
  return (values.length - 4) % 3 === 0 && values.slice(4).every(isVisibility);
}

/** A value that is left over is a confidence. */
function edgesOf(values: number[], isPose: boolean): number[] {
  if (values.length >= 6 && !isPose && !looksLikePose(values)) return boundsOf(values);
  const [x, y, width, height] = values;
  return [x - width / 2, y - height / 2, x + width / 2, y + height / 2];
}

export function wordsOf(line: string): string[] {
  const words = line.trim().split(/,?\s+/);
  return words.length === 1 ? words[0].split(',') : words;
}

/** `isPose` is whether the dataset says that its lines hold keypoints. */
export function parseYolo(file: string, text: string, isPose = false): YoloBox[] {
  return linesOf(text).flatMap((written, line): YoloBox[] => {
    if (/^\s*(#|$)/.test(written)) return [];
    const fault = (cause: string): InputError =>
      new InputError(`${file}, line ${line + 1}: ${cause}.`);
    const words = wordsOf(written);
    const [label, ...values] = words.map(coordinateOf);
    if (!Number.isInteger(label) || label < 0 || label >= MOST_CLASSES)
      throw fault(`a line begins with the number of a class, from 0, not with ${quoted(words[0])}`);
    const stray = values.findIndex(Number.isNaN);
    if (stray >= 0) throw fault(`${quoted(words[stray + 1])} is not a number`);
    if (values.length < 4) {
      throw fault(
        `the class is followed by ${counted(values.length, 'number')}, but a box needs 4: its centre's x and y, its width and its height`,
      );
    }
    return [{ label, edges: edgesOf(values, isPose), line }];
  });
}

/** The text with each box in its new class, or gone where that is null. All else stays. */
export function editYolo(text: string, boxes: YoloBox[], labels: (number | null)[]): string {
  const lines = linesOf(text);
  boxes.forEach(({ label, line }, at) => {
    if (labels[at] === null) lines[line] = '';
    else if (labels[at] !== label) lines[line] = lines[line].replace(/[^\s,]+/, `${labels[at]}`);
  });
  return lines.join('');
}
