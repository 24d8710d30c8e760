/** Label Studio's control for each kind of label. */
import type { Task } from '../../../protocol/dataset/tasks.ts';
import { countLabels } from '../../dataset/classes.ts';
import type { Edited } from '../../features/edited.ts';
import { markup, type Markup } from '../report/markup.ts';

/**
 * XML cannot hold control characters, and Label Studio takes `$name` for a field of the task. The
 * stand-ins are spellings that `readAnswers` takes for the class.
 */
function optionsOf(tag: string, names: string[]): Markup[] {
  const valueOf = (name: string): string => name.replace(/\p{Cc}/gu, ' ').replaceAll('$', '＄');
  return names.map((name) => markup`    <${tag} value="${valueOf(name)}"/>\n`);
}

/** Before there is any name to choose, the answer is typed. */
function choices(choice: 'single' | 'multiple', subject: string, names: string[]): Markup {
  return names.length === 0
    ? markup`  <TextArea name="label" toName="${subject}" maxSubmissions="1"/>\n`
    : markup`  <Choices name="label" toName="${subject}" choice="${choice}">\n${optionsOf('Choice', names)}  </Choices>\n`;
}

/** `subject` is the name of what is labelled. */
type Control = (subject: string, edited: Edited) => Markup;

const oneClass: Control = (subject, { dataset, overlay }) =>
  choices(
    'single',
    subject,
    dataset.labels.classNames.filter((_, label) => !overlay.isMerged(label)),
  );

/** Without those that have been renamed away. */
function namesInUse({ dataset, edits }: Edited): string[] {
  const renamed = new Set(edits.flatMap(({ rename = [] }) => rename.map(({ from }) => from)));
  return countLabels(dataset).flatMap(({ name, count }) =>
    count > 0 || !renamed.has(name) ? name : [],
  );
}

export const controls: Record<Task, Control> = {
  none: oneClass,
  classification: oneClass,
  'multi-label': (subject, edited) => choices('multiple', subject, namesInUse(edited)),
  regression: (subject) => markup`  <Number name="label" toName="${subject}"/>\n`,
  detection: (subject, edited) =>
    markup`  <RectangleLabels name="label" toName="${subject}">\n${optionsOf('Label', namesInUse(edited))}  </RectangleLabels>\n`,
};
