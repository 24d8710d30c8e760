import { win32 } from 'node:path';
import type { Experiment, Setting } from '../../../protocol/experiment/experiment.ts';
import { experimentKinds } from '../../../protocol/experiment/kinds.ts';
import { chartsOf } from '../../../protocol/experiment/lines.ts';
import { measures } from '../../../protocol/experiment/measures.ts';
import {
  budgetsOf,
  overlapOf,
  qualityMeasure,
  rankingAt,
  standingsOf,
} from '../../../protocol/experiment/standings.ts';
import type { Placing } from '../../../protocol/experiment/standings.ts';
import {
  budgetTitle,
  describeExperiment,
  describeOverlap,
  describeSmallest,
  describeUnfinished,
  LEADERS,
  rankingColumns,
} from '../../../protocol/experiment/words.ts';
import type { ReportOptions } from '../../../protocol/exports.ts';
import { parameterFiles, type ParameterValues } from '../../../protocol/methods/parameters.ts';
import { version } from '../../compute/installation.ts';
import { listMethods } from '../../methods/registry.ts';
import { chartOf } from './chart.ts';
import { markup, type Markup } from './markup.ts';
import { pageOf } from './page.ts';

function rankingTable(placings: Placing[], setting: Setting): Markup {
  const columns = rankingColumns(setting);
  const cells = (placing: Placing): Markup[] =>
    columns.map(
      ({ cell, loses }) =>
        markup`<td class="${loses && 'words'} ${loses?.(placing) && 'loses'}">${cell(placing)}</td>`,
    );
  return markup`<table><tr><th>Method</th>${columns.map(({ title, loses }) => markup`<th class="${loses && 'words'}">${title}</th>`)}</tr>
${placings.map((each) => markup`<tr class="${each.leads && 'leads'}"><td>${each.title}</td>${cells(each)}</tr>\n`)}</table>`;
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
      for (const [name, path] of parameterFiles(parameters, values))
        values[name] = win32.basename(path);
    return Object.keys(values).length > 0 ? `${id}: ${JSON.stringify(values)}. ` : [];
  });
}

export function htmlReport(experiment: Experiment, options: ReportOptions): string {
  const [{ setting, warnings = [] }, standings] = [experiment, standingsOf(experiment)];
  const measure = setting.measures.find((each) => each === options.measure) ?? setting.measures[0];
  const budgets = budgetsOf(standings);
  const sections = budgets.map((budget) => {
    const placings = rankingAt(standings, budget, measure, setting);
    return markup`<h2>At ${budgetTitle(budget, setting)}</h2>
${rankingTable(placings, setting)}
${overlapTable(placings, setting)}\n`;
  });
  const notes = [describeUnfinished(experiment) ?? [], warnings].flat();
  const body = markup`${notes.map((note) => markup`<p class="loses">${note}</p>\n`)}<p>${describeExperiment(experiment)}</p>
${setting.kind === 'compare' && markup`<p>${describeSmallest(standings, options.within ?? 1, qualityMeasure(measure, setting), setting)}</p>`}
${chartsOf(standings, measure, setting)
  .filter(({ lines }) => lines.length > 0)
  .map(chartOf)}
<p class="note">Methods are ranked and judged by ${measures[measure].title.replace(/^[A-Z](?=[a-z])/, (first) => first.toLowerCase())}. Bold marks ${LEADERS}.</p>
${sections}
<p class="note">${setting.measures.map((each) => `${measures[each].title}: ${measures[each].help} `)}</p>
<p class="note">Made by Winnow ${version}, from seed ${setting.request.seed ?? 0}. ${describeParameters(setting)}</p>`;
  return pageOf(`${experimentKinds[setting.kind].subject} on ${setting.dataset}`, body);
}
