import type { Task } from '../../../protocol/dataset/tasks.ts';
import { listed, quoted } from '../../../protocol/words.ts';
import { parseJson } from '../../formats/records/json/parser.ts';
import { isFields, isList, type Fields, type Value } from '../../formats/records/value.ts';
import { AnswerFault, answerText, BOXES_ARE_NO_ANSWERS } from './cells.ts';

function recordsIn(list: Value | undefined): Fields[] {
  return Array.isArray(list) ? list.filter(isFields) : [];
}

/** Label Studio records a skip as a cancelled annotation. Versions before 1.0 said `skipped`. */
export function isSkipped(annotation: Fields): boolean {
  return ['was_cancelled', 'skipped'].some((key) =>
    /^true$/i.test(answerText(annotation.get(key))),
  );
}

const CONTROLS: Partial<Record<Task, { fault: string; type: string }>> = {
  regression: { fault: 'a number. Label with a Number tag', type: 'number' },
  'multi-label': { fault: 'a choice of labels. Label with a Choices tag', type: 'choices' },
  detection: { fault: `an answer. ${BOXES_ARE_NO_ANSWERS.slice(0, -1)}`, type: 'choices' },
};
const CHOICE = { fault: 'a choice of class. Label with a Choices tag', type: 'choices' };

function valuesIn(value: Value | undefined, task: Task): string[] {
  if (isList(value)) return Array.from<Value>(value).flatMap((each) => valuesIn(each, task));
  if (!isFields(value)) return [answerText(value)].filter(Boolean);
  const chosen = value.get('choices') ?? value.get('text');
  if (isList(chosen)) return valuesIn(chosen, task);
  const number = value.get('number') ?? value.get('rating');
  if (task === 'regression' && number !== undefined) return valuesIn(number, task);
  throw new AnswerFault(`the annotation is not ${(CONTROLS[task] ?? CHOICE).fault}.`);
}

/**
 * The answer in the results of one annotation, which a CSV export spells as JSON. Where a row can
 * have several labels, an annotation with none chosen says that none applies.
 */
export function chosenLabel(value: Value | undefined, task: Task): string {
  const isJson = typeof value === 'string' && /^\[?\{"/.test(value);
  const chosen = [...new Set(valuesIn(isJson ? (parseJson(value) ?? value) : value, task))];
  // One alone may have been typed, with commas.
  if (task === 'multi-label' && chosen.length !== 1) return JSON.stringify(chosen);
  if (chosen.length <= 1) return chosen[0] ?? '';
  const noun = task === 'regression' ? 'number' : 'class';
  throw new AnswerFault(`a row has one ${noun}, but ${listed(chosen.map(quoted))} were chosen.`);
}

/** The results that hold the label, where the interface asks for more, such as a comment. */
function labelOf(annotation: Fields, task: Task): string {
  const results = recordsIn(annotation.get('result'));
  const telling = [
    results.filter((result) => result.get('from_name') === 'label'),
    results.filter((result) => result.get('type') === (CONTROLS[task] ?? CHOICE).type),
  ].find(({ length }) => length > 0);
  // With no label ticked, all that is left may be a comment.
  const others = results.filter(
    (result) => task !== 'multi-label' || result.get('type') !== 'textarea',
  );
  return chosenLabel(
    (telling ?? others).map((result) => result.get('value') ?? null),
    task,
  );
}

/**
 * The answers in a task of the full JSON export. Predictions and drafts are none, and an
 * annotation that is marked as ground truth outranks the others.
 */
export function answersOfTask(record: Fields, task: Task): { labels: string[]; skipped: boolean } {
  const all = recordsIn(record.get('annotations') ?? record.get('completions'));
  const made = all.filter((annotation) => !isSkipped(annotation));
  const truths = made.filter((annotation) => annotation.get('ground_truth') === true);
  const labels = (truths.length > 0 ? truths : made)
    .map((each) => labelOf(each, task))
    .filter(Boolean);
  return { labels, skipped: made.length < all.length };
}
