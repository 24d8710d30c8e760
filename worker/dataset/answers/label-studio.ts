import { listed, quoted } from '../../../protocol/words.ts';
import { parseJson } from '../../formats/records/json/parser.ts';
import { isFields, isList, type Fields, type Value } from '../../formats/records/value.ts';
import { AnswerFault, answerText } from './cells.ts';

function recordsIn(list: Value | undefined): Fields[] {
  return Array.isArray(list) ? list.filter(isFields) : [];
}

/** Label Studio records a skip as a cancelled annotation. Versions before 1.0 said `skipped`. */
export function isSkipped(annotation: Fields): boolean {
  return ['was_cancelled', 'skipped'].some((key) =>
    /^true$/i.test(answerText(annotation.get(key))),
  );
}

function valuesIn(value: Value | undefined): string[] {
  if (isList(value)) return Array.from<Value>(value).flatMap(valuesIn);
  if (!isFields(value)) return [answerText(value)].filter(Boolean);
  const chosen = value.get('choices') ?? value.get('text');
  if (isList(chosen)) return valuesIn(chosen);
  throw new AnswerFault('the annotation is not a choice of class. Label with a Choices tag.');
}

/** The one class in a Choices or TextArea result, which a CSV export spells as JSON. */
export function chosenClass(value: Value | undefined): string {
  const isJson = typeof value === 'string' && /^\[?\{"/.test(value);
  const classes = [...new Set(valuesIn(isJson ? (parseJson(value) ?? value) : value))];
  if (classes.length <= 1) return classes[0] ?? '';
  throw new AnswerFault(`a row has one class, but ${listed(classes.map(quoted))} were chosen.`);
}

/** The results that hold the class, where the interface asks for more, such as a comment. */
function classOf(annotation: Fields): string {
  const results = recordsIn(annotation.get('result'));
  const telling = [
    results.filter((result) => result.get('from_name') === 'label'),
    results.filter((result) => result.get('type') === 'choices'),
  ].find(({ length }) => length > 0);
  return chosenClass((telling ?? results).map((result) => result.get('value') ?? null));
}

/**
 * The answers in a task of the full JSON export. Predictions and drafts are none, and an
 * annotation that is marked as ground truth outranks the others.
 */
export function answersOfTask(task: Fields): { labels: string[]; skipped: boolean } {
  const all = recordsIn(task.get('annotations') ?? task.get('completions'));
  const made = all.filter((annotation) => !isSkipped(annotation));
  const truths = made.filter((annotation) => annotation.get('ground_truth') === true);
  const labels = (truths.length > 0 ? truths : made).map(classOf).filter(Boolean);
  return { labels, skipped: made.length < all.length };
}
