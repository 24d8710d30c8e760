import type { Confusion, LabelAudit, Predictability } from '../../../protocol/audit/label-audit.ts';
import { isOwnModel } from '../../../protocol/methods/dynamics.ts';
import { counted, formatCount, percent } from '../../../protocol/words.ts';
import { version } from '../../compute/installation.ts';
import { markup, type Markup } from './markup.ts';
import { pageOf } from './page.ts';

function predictabilitySection(
  { balancedAccuracy, chance, classes }: Predictability,
  names: string[],
  isOwn: boolean,
): Markup {
  return markup`<h2>Predictability</h2>
<p>Balanced accuracy is ${percent(balancedAccuracy)} ${isOwn ? "by your model's predictions" : 'on rows that the model never saw'}. Chance is ${percent(chance)}.</p>
<table><tr><th>Class</th><th>Rows</th><th>Recall</th><th>Wrong labels</th><th class="words">Cause</th></tr>
${classes.map(({ label, rows, recall, noiseRate, cause }) => markup`<tr><td>${names[label]}</td><td>${formatCount(rows)}</td><td>${percent(recall)}</td><td>${noiseRate === null ? 'unknown' : percent(noiseRate)}</td><td class="words">${cause ?? ''}</td></tr>\n`)}</table>
<p class="note">Recall is the share of the rows with a label that are predicted as it. The model often misses a hard class although its labels may be right.</p>`;
}

function confusionSection(confusions: Confusion[], names: string[]): Markup {
  return markup`<h2>Commonest mix-ups</h2>
<table><tr><th>Labelled</th><th class="words">Probably</th><th>Rows</th></tr>
${confusions.map(({ given, actual, count }) => markup`<tr><td>${names[given]}</td><td class="words">${names[actual]}</td><td>${formatCount(count)}</td></tr>\n`)}</table>`;
}

/** The label check as a page for people. */
export function labelReport(
  labels: LabelAudit,
  classNames: string[],
  dataset: string,
  signalSource?: string,
): string {
  const { noiseRate, issues, warnings, predictability, confusions } = labels;
  const body = markup`${noiseRate !== null && markup`<p>An estimated ${percent(noiseRate)} of the labels are wrong, and ${counted(issues.length, 'row is', 'rows are')} flagged.</p>`}
${signalSource !== undefined && markup`<p>The labels were judged by ${signalSource}.</p>`}
${warnings.map((warning) => markup`<p>${warning}</p>\n`)}
${predictability !== null && predictabilitySection(predictability, classNames, isOwnModel(signalSource))}
${confusions.length > 0 && confusionSection(confusions, classNames)}
<p class="note">Made by Winnow ${version}.</p>`;
  return pageOf(`Labels of ${dataset}`, body);
}
