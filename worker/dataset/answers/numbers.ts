/** Answers that are numbers. */
import { quoted } from '../../../protocol/words.ts';
import { isMissing, isPlaceholder, parseNumber } from '../../formats/csv/cells.ts';
import type { DecimalMark } from '../../formats/csv/cells.ts';
import type { Dataset } from '../dataset.ts';
import { AnswerFault, unguarded } from './cells.ts';
import type { LabelFinder } from './finder.ts';

/** A spreadsheet saves about ten digits of a number that nobody has touched. */
const ROUNDING = 1e-9;

function readings(text: string): [point: number, comma: number] {
  return [parseNumber(unguarded(text), '.'), parseNumber(unguarded(text), ',')];
}

/** The mark that some answers can only be read with, unless others need the other. */
function markOf(written: string[]): DecimalMark | undefined {
  const marks = new Set<DecimalMark>();
  for (const text of written) {
    const [point, comma] = /[.,]/.test(text) ? readings(text).map(Number.isFinite) : [];
    if (point !== comma) marks.add(point ? '.' : ',');
  }
  return marks.size === 1 ? [...marks][0] : undefined;
}

export function numberFinder({ options }: Dataset, written: string[]): LabelFinder {
  const proven = markOf(written);
  // Winnow and Label Studio write points, whatever the source has.
  const markFor = (text: string): DecimalMark | undefined =>
    proven ?? (text.includes(',') ? options.decimal : '.');
  const valueOf = (text: string): number => {
    const [point, comma] = readings(text);
    return Number.isNaN(point) || (markFor(text) === ',' && !Number.isNaN(comma)) ? comma : point;
  };
  const isNear = (value: number, text: string): boolean =>
    Math.abs(value - valueOf(text)) <= ROUNDING * Math.abs(value);
  return {
    added: [],
    // The label may be the dataset's, which is spelled with a point, or another cell of the file.
    isSame: (label, text) =>
      label === text ||
      (label !== '' && [Number(label), valueOf(label)].some((own) => isNear(own, text))),
    find(text, _, given) {
      if (isMissing(text) || isPlaceholder(text)) return undefined;
      if (!Number.isFinite(valueOf(text)))
        throw new AnswerFault(`${quoted(text)} is not a number, which is what these rows have.`);
      const [point, comma] = readings(text);
      if (!markFor(text) && Number.isFinite(point + comma) && point !== comma)
        throw new AnswerFault(`${quoted(text)} could be ${point} or ${comma}. Write one of those.`);
      return given !== undefined && isNear(Number(given), text) ? given : String(valueOf(text));
    },
  };
}
