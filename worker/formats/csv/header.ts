import { detached } from '../text.ts';
import { isVectorText } from '../vector-text/shape.ts';
import { kindOf, numberShare } from './cells.ts';

export interface HeaderGuess {
  header: boolean;
  /** `likely` and `unsure` give way to the row count of another file; `unsure` also warns. */
  confidence: 'sure' | 'likely' | 'unsure';
}

const usualNames =
  /^(\w+[ _])?(labels?|class(es)?|category|target|y|text|sentence|name|id|index|file(name)?|path)([ _]\w+)?$/i;

const LONGEST_NAME = 60;
/** The numbers of several labels, which name no column. */
const NUMBER_LIST = /^\d{1,3}([,;| ] ?\d{1,3})+$/;

/** Whether `first` names the columns of `body`. All cells are tidy. */
export function guessHeader(first: string[], body: string[][]): HeaderGuess {
  if (first.some(isVectorText)) return sure(false);
  const overVectors = (name: string, column: number): boolean =>
    kindOf(name) === 'word' && isVectorText(body[0]?.[column] ?? '');
  if (first.some(overVectors)) return sure(true);

  const columns = first.map((name, column) => {
    const cells = body.map((row) => row[column] ?? '');
    const kind = NUMBER_LIST.test(name) ? 'number' : kindOf(name);
    return { name, cells, kind, numeric: numberShare(cells.slice(0, 50)) > 0.5 };
  });
  const words = columns.filter(({ kind }) => kind === 'word');
  const numbers = columns.filter(({ kind }) => kind === 'number');
  const wordsOverNumbers = words.filter(({ numeric }) => numeric).length;
  if (wordsOverNumbers > 0 && wordsOverNumbers >= numbers.length) return sure(true);

  const repeats = words.some(({ name, cells }) => cells.includes(name));
  const usual = words.some(({ name, cells }) => isUsualName(name) && !cells.includes(name));
  if (numbers.length === 0) {
    if (words.length === 0) return { header: false, confidence: 'likely' };
    if (usual || body.length === 0) return sure(true);
    if (repeats) return { header: false, confidence: 'likely' };
    if (words.some(({ name }) => name.length > LONGEST_NAME)) return unsure(false);
    const overClasses = words.some(({ cells }) => new Set(cells).size <= cells.length / 2);
    return { header: true, confidence: overClasses ? 'likely' : 'unsure' };
  }

  // pandas names columns 0, 1, 2 and so on; spreadsheets count from 1, or count years.
  const counting = numbers.every(
    ({ name }, index) => /^\d+$/.test(name) && Number(name) === Number(numbers[0].name) + index,
  );
  if (counting && !repeats && body.length > 0) {
    const fromZero = numbers[0].name === '0';
    const overOthers = numbers.every(({ cells }) =>
      cells.some((cell) => kindOf(cell) !== 'missing' && !/^[-+−]?\d+$/.test(cell)),
    );
    const overIndex = first[0] === '' && body.every((row, index) => row[0] === String(index));
    if (wordsOverNumbers > 0 || (fromZero && overIndex)) return sure(true);
    if (fromZero && overOthers && numbers.length > 1) return sure(true);
    if (usual || numbers.length >= 8) return { header: true, confidence: 'likely' };
    if (fromZero && numbers.every(({ numeric }) => !numeric)) return unsure(true);
    if (overOthers && numbers.length > 2) return unsure(false);
    if (fromZero) return { header: false, confidence: 'likely' };
  }
  return wordsOverNumbers > 0 ? unsure(usual) : sure(false);
}

/** Whether `text` is what curators tend to call a column, such as "label" or "class_name". */
export function isUsualName(text: string): boolean {
  return usualNames.test(text) && !/\d|[ _].$/.test(text);
}

/** Distinct names, made as pandas makes them: "Unnamed: 0" for a blank, "a.1" for a second "a". */
export function columnNames(header: string[] | undefined, width: number): string[] {
  if (!header) return Array.from({ length: width }, (_, column) => `column ${column + 1}`);
  const written = header.map((cell, column) => detached(cell).normalize() || `Unnamed: ${column}`);
  const taken = new Set(written);
  const repeats = new Map<string, number>();
  return written.map((name) => {
    let count = repeats.get(name) ?? 0;
    while (count > 0 && taken.has(`${name}.${count}`)) count++;
    repeats.set(name, count + 1);
    const distinct = count === 0 ? name : `${name}.${count}`;
    taken.add(distinct);
    return distinct;
  });
}

export function headerWarning(file: string, line: number, header: boolean): string {
  return header
    ? `${file}, line ${line} was read as a header. If it is data, pass --no-header.`
    : `${file}, line ${line} was read as data. If it is a header, pass --header.`;
}

function sure(header: boolean): HeaderGuess {
  return { header, confidence: 'sure' };
}

function unsure(header: boolean): HeaderGuess {
  return { header, confidence: 'unsure' };
}
