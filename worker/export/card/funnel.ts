import { describeSignals } from '../../../protocol/methods/dynamics.ts';
import type { Run, Selection } from '../../../protocol/methods/results.ts';
import { NO_METHOD, type StepResult } from '../../../protocol/steps/steps.ts';
import { counted, formatCount } from '../../../protocol/words.ts';
import { findMethod } from '../../methods/registry.ts';
import { markup, type Markup } from '../report/markup.ts';
import { bar } from './facts.ts';

interface Line {
  title: string;
  /** Undefined where a count would say nothing about the data. */
  dropped?: number;
  left: number;
  note?: string;
  doubt?: string;
}

function lineOf(step: StepResult): Line {
  const { title, off, unchecked, dropped, corrected, spared, left } = step;
  if (off) return { title, left, note: 'Switched off.' };
  if (unchecked) return { title, left, doubt: `Not checked. ${unchecked}` };
  const notes = [
    corrected.length > 0 && `${counted(corrected.length, 'label was', 'labels were')} corrected.`,
    spared > 0 && `The curator overruled it for ${counted(spared, 'row')}.`,
    describeSignals([step]),
  ];
  return { title, dropped: dropped.length, left, note: notes.filter(Boolean).join(' ') };
}

/** From the source's training rows to the kept ones, a line for each thing that drops some. */
export function funnelSection(
  { method }: Run,
  { funnel, kept, explanation, signalSource }: Selection,
  plain: (text: string) => string,
): Markup {
  const { source, unusable, discarded, steps, left } = funnel;
  const before = [
    { title: 'Without usable features', dropped: unusable, left: source - unusable },
    { title: 'Dropped by the curator', dropped: discarded, left: source - unusable - discarded },
  ];
  const last = {
    title: method === NO_METHOD ? 'Pinned out' : `Select: ${findMethod('subset', method).title}`,
    dropped: left - kept.length,
    left: kept.length,
    note: [explanation, describeSignals([{ title: method, signalSource }])]
      .filter(Boolean)
      .join(' '),
  };
  const lines: Line[] = [
    { title: 'Training rows', left: source },
    ...before.filter(({ dropped }) => dropped > 0),
    ...steps.map(lineOf),
    ...(method === NO_METHOD && last.dropped === 0 ? [] : [last]),
  ];
  const rows = lines.map(({ title, dropped, left: remaining, note, doubt }, at) => {
    const isLast = at === lines.length - 1;
    const count = dropped === undefined ? (at > 0 ? '–' : '') : formatCount(dropped);
    return markup`<tr><td>${plain(title)}${Boolean(note) && markup`<span class="note">${plain(note ?? '')}</span>`}${doubt !== undefined && markup`<span class="doubt">${plain(doubt)}</span>`}</td><td>${count}</td><td>${isLast ? markup`<strong>${formatCount(remaining)}</strong>` : formatCount(remaining)}</td><td class="bars">${bar(remaining / source, isLast)}</td></tr>\n`;
  });
  return markup`<h2>Funnel</h2>
<table><tr><th>Step</th><th>Dropped</th><th>Left</th><th></th></tr>
${rows}</table>`;
}
