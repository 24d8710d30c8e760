/** What a filter can name besides the source's columns. */
import { InputError } from '../../../protocol/errors.ts';
import type { FilterName } from '../../../protocol/steps/steps.ts';
import { listed, quoted } from '../../../protocol/words.ts';
import { outlierScores } from '../../audit/outliers.ts';
import type { Quality } from '../../audit/pictures/quality.ts';
import { hasPictures, pictureSource } from '../../audit/pictures/survey.ts';
import { originalContext, pointsIn } from '../../audit/points.ts';
import { columnsWith, type Dataset } from '../../dataset/dataset.ts';
import { countWords, spokenText } from '../../dataset/texts.ts';
import { languageDetector } from '../../features/encoders/language.ts';
import { bySourceRow } from '../../features/pool.ts';
import { findMethod } from '../../methods/registry.ts';
import { Selector } from '../../methods/selector.ts';
import { remember } from '../../signals/signal.ts';
import { tokenCounts } from '../../signals/tokens/counts.ts';
import type { StepContext } from '../step.ts';
import type { Reader, Value } from './values.ts';

export interface Measure extends Required<FilterName> {
  isOffered(dataset: Dataset): boolean;
  reader(context: StepContext): Promise<Reader>;
}

/** The measures of a text. Each is also a function, for the text of one column. */
export const textMeasures: Record<string, () => Promise<(text: string) => Value>> = {
  words: async () => countWords,
  characters: async () => (text) => text.length - (text.match(/[\udc00-\udfff]/g)?.length ?? 0),
  language: languageDetector,
};

const measured = new WeakMap<Dataset, Map<string, Value[]>>();

/** Measures a row when it is first asked for, and keeps that for every later threshold. */
export function measuredOnce(dataset: Dataset, name: string, read: Reader): Reader {
  const known = measured.get(dataset) ?? new Map<string, Value[]>();
  const values = known.get(name) ?? new Array<Value>(dataset.sources.rowCount);
  measured.set(dataset, known.set(name, values));
  return (row) => (values[row] === undefined ? (values[row] = read(row)) : values[row]);
}

function hasText(dataset: Dataset): boolean {
  return columnsWith(dataset, 'text').length > 0;
}

function ofText(name: string, kind: Measure['kind'], help: string): Measure {
  return {
    name,
    kind,
    help,
    isOffered: hasText,
    async reader({ dataset }) {
      const [measure, columns] = [await textMeasures[name](), columnsWith(dataset, 'text')];
      return measuredOnce(dataset, name, (row) => measure(spokenText(columns, row)));
    },
  };
}

function ofPicture(name: string, help: string, measure: (picture: Quality) => number): Measure {
  return {
    name,
    kind: 'number',
    help,
    isOffered: hasPictures,
    async reader({ workspace, seed, job }) {
      const context = originalContext(workspace, seed, job);
      const survey = await (await pictureSource(context, workspace.edited.original))?.survey();
      return (row) => (survey?.qualities[row] ? measure(survey.qualities[row]) : null);
    },
  };
}

function readerOf(values: ArrayLike<number> = []): Reader {
  return (row) => (Number.isFinite(values[row]) ? values[row] : null);
}

/** A method's score, the first unless one is named, from a fit to the rows that reach the step. */
export async function scoreReader(
  context: StepContext,
  id: string,
  name?: string,
): Promise<Reader> {
  const [{ pool, seed, job, dataset, workspace }, method] = [context, findMethod('subset', id)];
  // Passing over likely errors changes no score, and would cost a check of the labels.
  const run = {
    method: id,
    seed,
    parameters: 'skipErrors' in method.parameters ? { skipErrors: false } : undefined,
  };
  const { edited, services } = workspace;
  const parameters = [id, edited.overlay.key, edited.overlay.keptKey];
  const key = { name: 'method-scores', parameters, memoryOnly: true };
  const scores = await remember(context, { ...key, uses: ['labels', 'seed'] }, async () => {
    const selector = new Selector({ training: pool, split: edited.split.bind(edited) }, services);
    const { pool: scored, fitted } = await selector.fit(run, job);
    return (fitted.scores ?? []).map((score) => ({
      name: score.name,
      values: bySourceRow(scored, score.values, dataset.sources.rowCount),
    }));
  });
  const score = scores.find((each) => !name || each.name.toLowerCase() === name.toLowerCase());
  if (score) return readerOf(score.values);
  const known = listed(scores.map((each) => quoted(each.name))) || 'none';
  throw new InputError(
    `${dataset.sources.name}: ${method.title} gives no score${name ? ` ${quoted(name)}` : ''} here. It gives: ${known}.`,
  );
}

export const measures: Measure[] = [
  ofText('words', 'number', 'How many words the text has.'),
  ofText('characters', 'number', 'How many characters the text has.'),
  {
    name: 'tokens',
    kind: 'number',
    help: 'How many tokens the text has, by your tokenizer if you have given one.',
    isOffered: hasText,
    reader: async (context) => readerOf(await tokenCounts(context, context.tokenizer)),
  },
  ofText('language', 'text', "The language of the text, as a code such as 'en'."),
  ofPicture('width', "The picture's width in pixels.", ({ width }) => width),
  ofPicture('height', "The picture's height in pixels.", ({ height }) => height),
  ofPicture('sharpness', 'Low for a blurry picture.', ({ sharpness }) => sharpness),
  ofPicture('brightness', "The pixels' mean level, from 0 to 255.", ({ mean }) => mean),
  ofPicture('contrast', 'The range of levels, from 0 to 255.', ({ range }) => range),
  {
    name: 'outlier_score',
    kind: 'number',
    help: 'From 0 to 1. The audit flags the rows above 0.5.',
    isOffered: () => true,
    async reader(context) {
      const values = new Float64Array(context.dataset.sources.rowCount).fill(NaN);
      const scored = await outlierScores(context, await pointsIn(context));
      for (const { row, score } of scored ?? []) values[row] = score;
      return readerOf(values);
    },
  },
];
