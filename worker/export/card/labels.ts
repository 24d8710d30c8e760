import type { DatasetSummary } from '../../../protocol/dataset/dataset.ts';
import type { LabelValues } from '../../../protocol/dataset/tasks.ts';
import { formatFigure, type LabelFigure } from '../../../protocol/steps/kept-labels.ts';
import { counted, formatCount } from '../../../protocol/words.ts';
import { markup, type Markup } from '../report/markup.ts';
import { cut } from './facts.ts';

/** So much fits on the page. */
const MOST_FIGURES = 6;

const HEADINGS: Record<LabelValues['task'], string> = {
  regression: 'Values',
  'multi-label': 'Rows with each label',
  detection: 'Boxes of each class',
};

/** What the labels are, such as "Any of 28 labels in emotions". */
export function describeLabels({ task, label, classes, values }: DatasetSummary): string {
  const filled = classes.filter(({ count }) => count > 0).length;
  const place = label ? ` in ${label}` : '';
  if (values?.task === 'regression') return `A number${place}`;
  if (task === 'multi-label') return `Any of ${counted(filled, 'label')}${place}`;
  if (task === 'detection') return `Boxes of ${counted(filled, 'class', 'classes')}`;
  return filled > 0 ? `${counted(filled, 'class', 'classes')}${place}` : 'None';
}

export function figuresSection(task: LabelValues['task'], figures: LabelFigure[]): Markup | false {
  const [shown, more] = [figures.slice(0, MOST_FIGURES), figures.length - MOST_FIGURES];
  const line = (title: string, side: 'all' | 'kept'): Markup =>
    markup`<tr><td>${title}</td>${shown.map((figure) => markup`<td>${formatFigure(figure[side])}</td>`)}</tr>\n`;
  const note = `These are the ${MOST_FIGURES} rarest of ${formatCount(figures.length)}.`;
  return (
    figures.length > 0 &&
    markup`<h2>${HEADINGS[task]}</h2>
<table class="figures"><tr><th></th>${shown.map(({ name }) => markup`<th>${cut(name)}</th>`)}</tr>
${line('All', 'all')}${line('Kept', 'kept')}</table>${more > 0 && markup`<p class="note">${note}</p>`}\n`
  );
}
