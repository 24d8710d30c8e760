import { win32 } from 'node:path';
import { rulesOfEntrant, subjectOf, seeksSmallest } from '../../../protocol/experiment/entrants.ts';
import type { Experiment, Setting } from '../../../protocol/experiment/experiment.ts';
import { failuresOf } from '../../../protocol/experiment/failures.ts';
import { chartsOf } from '../../../protocol/experiment/lines.ts';
import {
  measureOf,
  type Measure,
  type MeasureInfo,
} from '../../../protocol/experiment/measures.ts';
import type { ComparisonRequest } from '../../../protocol/experiment/requests.ts';
import { SLICE_CAVEAT, sliceColumns, sliceTitle } from '../../../protocol/experiment/slices.ts';
import {
  budgetsOf,
  overlapOf,
  qualityMeasure,
  rankingAt,
  standingsOf,
} from '../../../protocol/experiment/standings.ts';
import type { Placing, Standing } from '../../../protocol/experiment/standings.ts';
import {
  describeWhole,
  stepColumns,
  stepVerdicts,
} from '../../../protocol/experiment/step-verdicts.ts';
import {
  budgetTitle,
  describeExperiment,
  describeOverlap,
  describeSmallest,
  describeUnfinished,
  LEADERS,
  rankingColumns,
  type TextColumn,
} from '../../../protocol/experiment/words.ts';
import type { ReportOptions } from '../../../protocol/exports.ts';
import type { ParameterValues } from '../../../protocol/methods/parameters.ts';
import { version } from '../../compute/installation.ts';
import { listMethods } from '../../methods/registry.ts';
import { pathsNamedBy } from '../../methods/run.ts';
import { chartOf } from './chart.ts';
import { withoutFolders } from './folders.ts';
import { markup, type Markup } from './markup.ts';
import { pageOf } from './page.ts';

/** The first column names the row. */
function tableOf<Row>(
  rows: Row[],
  columns: TextColumn<Row>[],
  leads?: (row: Row) => boolean,
): Markup {
  const cells = (row: Row): Markup[] =>
    columns.map(
      ({ cell, loses }) =>
        markup`<td class="${loses && 'words'} ${loses?.(row) && 'loses'}">${cell(row)}</td>`,
    );
  return markup`<table><tr>${columns.map(({ title, loses }) => markup`<th class="${loses && 'words'}">${title}</th>`)}</tr>
${rows.map((row) => markup`<tr class="${leads?.(row) && 'leads'}">${cells(row)}</tr>\n`)}</table>`;
}

/** The ranking, whether each step of a recipe helped, and the results for each value of a column. */
function budgetSection(
  standings: Standing[],
  budget: string,
  measure: Measure,
  setting: Setting,
): Markup {
  const placings = rankingAt(standings, budget, measure, setting);
  const method: TextColumn = { title: 'Method', cell: ({ title }) => title };
  const steps = stepVerdicts(standings, budget, measure, setting).map(
    ({ whole, verdicts }) =>
      markup`<h3>Did each step help?</h3><p>${describeWhole(whole, measure, setting)}</p>
${tableOf(verdicts, stepColumns(measure, setting))}`,
  );
  const slices =
    setting.split &&
    markup`<h3>${sliceTitle(setting)}</h3><p class="note">${SLICE_CAVEAT}</p>
${tableOf([...setting.split.slices.keys()], sliceColumns(standings, budget, setting))}`;
  return markup`<h2>At ${budgetTitle(budget, setting)}</h2>
${tableOf(placings, [method, ...rankingColumns(setting, measure)], ({ leads }) => leads)}
${steps}${slices}${overlapTable(placings, setting)}\n`;
}

function overlapTable(placings: Placing[], setting: Setting): Markup | false {
  const sets = placings.flatMap(({ title, kept }) => (kept ? [{ title, kept }] : []));
  if (sets.length < 2) return false;
  return markup`<details><summary>Rows in common</summary><p class="note">${describeOverlap(setting)}</p><table><tr><th></th>${sets.map(({ title }) => markup`<th>${title}</th>`)}</tr>
${sets.map((a) => markup`<tr><td>${a.title}</td>${sets.map((b) => markup`<td>${a === b ? '–' : `${Math.round(100 * overlapOf(a.kept, b.kept))}%`}</td>`)}</tr>\n`)}</table></details>`;
}

/** A report is passed on, so it names files without their folders. */
function describeParameters({ kind, request }: Setting): string[] {
  const byMethod = kind === 'compress' ? { corenet: request.parameters } : request.parameters;
  const declared = listMethods('all');
  return Object.entries(byMethod ?? {}).flatMap(([id, given = {}]) => {
    const values = { ...(given as ParameterValues) };
    for (const { parameters } of declared.filter((method) => method.id === id))
      for (const [name, path] of pathsNamedBy(parameters, values))
        values[name] = win32.basename(path);
    return Object.keys(values).length > 0 ? `${id}: ${JSON.stringify(values)}. ` : [];
  });
}

function describeRecipes({ methods, request }: Setting): string[] {
  return methods.flatMap((entrant) => {
    if (!entrant.steps) return [];
    const named = withoutFolders(request);
    const rules = JSON.stringify(
      rulesOfEntrant(entrant, request as ComparisonRequest),
      (_, value) => (typeof value === 'string' ? named(value) : value),
    );
    return `${entrant.title}: ${rules}. `;
  });
}

export function htmlReport(experiment: Experiment, options: ReportOptions): string {
  const [{ setting, warnings = [] }, standings] = [experiment, standingsOf(experiment)];
  const measure = setting.measures.find((each) => each === options.measure) ?? setting.measures[0];
  const sections = budgetsOf(standings).map((budget) =>
    budgetSection(standings, budget, measure, setting),
  );
  // A trainer's output may hold anything, so it stays out of what is passed on.
  const failures = failuresOf(experiment).map(({ title }) => title);
  const failed = failures.length > 0 ? `The trainer failed on: ${failures.join('; ')}.` : [];
  const info = (each: Measure): MeasureInfo => measureOf(each, setting);
  const direction =
    setting.trainer && `, of which ${info(measure).higherIsBetter ? 'higher' : 'lower'} is better`;
  const notes = [describeUnfinished(experiment) ?? [], failed, warnings]
    .flat()
    .map(withoutFolders(setting.request));
  const body = markup`${notes.map((note) => markup`<p class="loses">${note}</p>\n`)}<p>${describeExperiment(experiment)}</p>
${setting.kind === 'compare' && seeksSmallest(setting) && markup`<p>${describeSmallest(standings, options.within ?? 1, qualityMeasure(measure, setting), setting)}</p>`}
${chartsOf(standings, measure, setting)
  .filter(({ lines }) => lines.length > 0)
  .map(chartOf)}
<p class="note">Methods are ranked and judged by ${setting.trainer ? measure : info(measure).title.replace(/^[A-Z](?=[a-z])/, (first) => first.toLowerCase())}${direction}. Bold marks ${LEADERS}.</p>
${sections}
<p class="note">${setting.measures.map((each) => `${info(each).title}: ${info(each).help} `)}</p>
<p class="note">Made by Winnow ${version}, from seed ${setting.request.seed ?? 0}. ${describeParameters(setting)}${describeRecipes(setting)}</p>`;
  return pageOf(`${subjectOf(setting)} on ${setting.dataset}`, body);
}
