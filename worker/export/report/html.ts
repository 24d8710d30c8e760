import {
  ALL_ROWS,
  isPercent,
  measures,
  type Comparison,
  type ComparisonSetting,
} from '../../../protocol/comparison.ts';
import { lineOf } from '../../../protocol/palette.ts';
import {
  budgetsOf,
  budgetTitle,
  describeSetting,
  formatEstimate,
  formatSeconds,
  overlapOf,
  rankingAt,
  smallestWithin,
  standingsOf,
  type Standing,
} from '../../../protocol/standings.ts';
import { counted, formatCount } from '../../../protocol/words.ts';
import { version } from '../../compute/installation.ts';
import { chartOf } from './chart.ts';
import { markup, type Markup } from './markup.ts';
import { pageOf } from './page.ts';

function rankingTable(standings: Standing[], budget: string, setting: ComparisonSetting): Markup {
  const placings = rankingAt(standings, budget, setting.measures[0], setting);
  const all = standings.find(({ method }) => method === ALL_ROWS);
  const cells = (each: Standing): Markup =>
    markup`<td>${each.title}</td><td>${formatCount(each.rows)}</td>${setting.measures.map((measure) => markup`<td>${formatEstimate(each.values[measure])}</td>`)}`;
  return markup`<table><tr><th>Method</th><th>Rows</th>${setting.measures.map((measure) => markup`<th>${measures[measure].title}</th>`)}<th>Selection</th><th class="words">Verdict</th></tr>
${placings.map(({ standing, leads, verdict, losesToRandom }) => markup`<tr class="${leads && 'leads'}">${cells(standing)}<td>${formatSeconds(standing.seconds)}</td><td class="words ${losesToRandom && 'loses'}">${verdict}</td></tr>\n`)}
${all && markup`<tr>${cells(all)}<td></td><td></td></tr>`}</table>`;
}

function overlapTable(standings: Standing[], budget: string): Markup {
  const sets = standings.flatMap(({ title, kept, budget: own }) =>
    kept && own === budget ? [{ title, kept }] : [],
  );
  return markup`<details><summary>Rows in common</summary><table><tr><th></th>${sets.map(({ title }) => markup`<th>${title}</th>`)}</tr>
${sets.map((a) => markup`<tr><td>${a.title}</td>${sets.map((b) => markup`<td>${a === b ? '–' : `${Math.round(100 * overlapOf(a.kept, b.kept))}%`}</td>`)}</tr>\n`)}</table></details>`;
}

export function htmlReport(comparison: Comparison): string {
  const [{ setting }, standings] = [comparison, standingsOf(comparison)];
  const [main] = setting.measures;
  const smallest = smallestWithin(standings, 1, main);
  const keys = setting.methods
    .filter(({ id }) => id !== ALL_ROWS)
    .map(({ id, title }) => {
      const { colour, dashes } = lineOf(id, setting.methods);
      return markup`<span class="key"><svg width="22" height="8"><path d="M0 4H22" stroke="${colour}" stroke-width="2" stroke-dasharray="${dashes}"/></svg> ${title}</span> `;
    });
  const finished =
    standings.every(({ seeds }) => seeds === setting.request.seeds) &&
    standings.some(({ method }) => method === ALL_ROWS);
  const parameters = Object.entries(setting.request.parameters ?? {}).filter(
    ([, values]) => Object.keys(values).length > 0,
  );
  const body = markup`<p>${describeSetting(setting)} ${!finished && 'The comparison was not finished, so some figures rest on fewer seeds.'}</p>
<p>${smallest ? `The smallest subset within 1 point of all rows is ${smallest.title} at ${budgetTitle(smallest.budget)} (${counted(smallest.rows, 'row')}).` : 'No subset came within 1 point of all rows.'}</p>
<h2>${measures[main].title}${isPercent(main) && ' (%)'}</h2>
${chartOf(standings, main, setting)}
<p>${keys}</p>
${budgetsOf(standings).map((budget) => markup`<h2>Keeping ${budgetTitle(budget)}</h2>\n${rankingTable(standings, budget, setting)}\n${overlapTable(standings, budget)}\n`)}
<p class="note">Bold methods are the best, or within noise of it. ${setting.measures.map((measure) => `${measures[measure].title}: ${measures[measure].help} `)}</p>
<p class="note">Made by Winnow ${version}, from seed ${setting.request.seed ?? 0}. ${parameters.map(([id, values]) => `${id}: ${JSON.stringify(values)}. `)}</p>`;
  return pageOf(`Selection methods on ${setting.dataset}`, body);
}
