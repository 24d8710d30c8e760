import type {
  Audit,
  Confusion,
  LabelIssue,
  Predictability,
} from '../../../protocol/audit/audit.ts';
import type { NumberPredictability, SetPredictability } from '../../../protocol/audit/audit.ts';
import {
  checkedUnits,
  describePredictability,
} from '../../../protocol/audit/predictability-words.ts';
import { describeLabel, type Task } from '../../../protocol/dataset/tasks.ts';
import { isOwnModel } from '../../../protocol/methods/dynamics.ts';
import { counted, formatCount, percent } from '../../../protocol/words.ts';
import { version } from '../../compute/installation.ts';
import { markup, type Markup } from './markup.ts';
import { pageOf } from './page.ts';

const SHOWN_ISSUES = 25;

interface Wording {
  names: string[];
  task: Task;
  /** How the predictions were made, as a phrase. */
  basis: string;
}

function rateCell(rate: number | null): string {
  return rate === null ? 'unknown' : percent(rate);
}

function countHeading(task: Task): string {
  return task === 'detection' ? 'Boxes' : 'Rows';
}

function classSection(
  { balancedAccuracy, chance, classes }: Predictability,
  { names, task, basis }: Wording,
): Markup {
  return markup`<h2>Predictability</h2>
<p>Balanced accuracy is ${percent(balancedAccuracy)} ${basis}. Chance is ${percent(chance)}.</p>
<table><tr><th>Class</th><th>${countHeading(task)}</th><th>Recall</th><th>Wrong labels</th><th class="words">Cause</th></tr>
${classes.map(({ label, rows, recall, noiseRate, cause }) => markup`<tr><td>${names[label]}</td><td>${formatCount(rows)}</td><td>${percent(recall)}</td><td>${rateCell(noiseRate)}</td><td class="words">${cause ?? ''}</td></tr>\n`)}</table>
<p class="note">Recall is the share of the ${checkedUnits(task).several} with a label that are predicted as it. The model often misses a hard class although its labels may be right.</p>`;
}

function numberSection(found: NumberPredictability, { basis }: Wording): Markup {
  const { value, baseline } = describePredictability(found);
  return markup`<h2>Predictability</h2>
<p>R² is ${value} ${basis}, and ${baseline}.</p>
<p class="note">The typical error is the median absolute one. Both measures leave out the rows that look wrong.</p>`;
}

function setSection(
  { meanAveragePrecision, chance, tags }: SetPredictability,
  { names, basis }: Wording,
): Markup {
  return markup`<h2>Predictability</h2>
<p>Mean average precision is ${percent(meanAveragePrecision)} ${basis}. Chance is ${percent(chance)}.</p>
<table><tr><th>Label</th><th>Rows</th><th>Average precision</th><th>Flagged as missing</th><th>Flagged as spurious</th><th>Missing rate</th><th>Spurious rate</th></tr>
${tags.map((tag) => markup`<tr><td>${names[tag.label]}</td><td>${formatCount(tag.rows)}</td><td>${percent(tag.averagePrecision)}</td><td>${formatCount(tag.missing)}</td><td>${formatCount(tag.spurious)}</td><td>${rateCell(tag.missingRate)}</td><td>${rateCell(tag.spuriousRate)}</td></tr>\n`)}</table>
<p class="note">The rates are estimates, and include errors that cannot be told from hard rows, but not whole sets that belong to another row. The missing rate is a share of the rows that should have the label, and the spurious rate of those that have it.</p>`;
}

function confusionSection(confusions: Confusion[], { names, task }: Wording): Markup {
  return markup`<h2>Commonest mix-ups</h2>
<table><tr><th>Labelled</th><th class="words">Probably</th><th>${countHeading(task)}</th></tr>
${confusions.map(({ given, actual, count }) => markup`<tr><td>${names[given]}</td><td class="words">${names[actual]}</td><td>${formatCount(count)}</td></tr>\n`)}</table>`;
}

/** Numbers and sets have no mix-ups to sum their findings up. */
function issueSection(issues: LabelIssue[], { task }: Wording): Markup {
  return markup`<h2>The surest findings</h2>
<table><tr><th>Row</th><th>Chance</th><th class="words">Finding</th><th class="words">Suggested</th></tr>
${issues.slice(0, SHOWN_ISSUES).map(({ row, score, reason, label = '' }) => markup`<tr><td>${row}</td><td>${percent(score, 0)}</td><td class="words">${reason}</td><td class="words">${describeLabel(task, label)}</td></tr>\n`)}</table>`;
}

/** The label check as a page for people. */
export function labelReport(
  { labels, signalSource }: Audit,
  names: string[],
  dataset: string,
  task: Task,
): string {
  const { noiseRate, issues, warnings, predictability: found, confusions } = labels;
  const { row, several } = checkedUnits(task);
  const basis = isOwnModel(signalSource)
    ? "by your model's predictions"
    : `on ${several} that the model never saw`;
  const wording = { names, task, basis };
  const share =
    task === 'detection'
      ? 'pictures have a box of the wrong class'
      : task === 'multi-label'
        ? 'rows have a missing or spurious label'
        : 'labels are wrong';
  const predictability =
    found?.task === 'regression'
      ? numberSection(found, wording)
      : found?.task === 'multi-label'
        ? setSection(found, wording)
        : found !== null && classSection(found, wording);
  const body = markup`${noiseRate !== null && markup`<p>An estimated ${percent(noiseRate)} of the ${share}, and ${counted(issues.length, `${row} is`, `${row}s are`)} flagged.</p>`}
${signalSource !== undefined && markup`<p>The labels were judged by ${signalSource}.</p>`}
${warnings.map((warning) => markup`<p>${warning}</p>\n`)}
${predictability}
${confusions.length > 0 ? confusionSection(confusions, wording) : issues.length > 0 && issueSection(issues, wording)}
<p class="note">Made by Winnow ${version}.</p>`;
  return pageOf(`Labels of ${dataset}`, body);
}
