/** The data card: one page on where a subset came from, what went, and what that shifted. */
import type { DatasetSummary } from '../../../protocol/dataset/dataset.ts';
import type { Recipe, Run, Selection } from '../../../protocol/methods/results.ts';
import { formatShare, type Shifts } from '../../../protocol/steps/shifts.ts';
import { describeHeld } from '../../../protocol/methods/budget.ts';
import { counted, describeSplits, formatCount } from '../../../protocol/words.ts';
import { withoutFolders } from '../report/folders.ts';
import { markup, Markup } from '../report/markup.ts';
import { pageOf } from '../report/page.ts';
import { factList } from './facts.ts';
import { funnelSection } from './funnel.ts';
import { describeLabels, figuresSection } from './labels.ts';
import { recipeSection } from './recipe.ts';
import { shiftsSection } from './shifts.ts';

const STYLE = new Markup(`
:root { --kept: light-dark(#2563e0, #6c9bff); --all: light-dark(#b4bac5, #555d6c); font-size: 14px; print-color-adjust: exact }
body { margin-top: 28px } h1 { margin-bottom: 4px } h2 { margin: 24px 0 4px; font-size: 16px } p { margin: 4px 0 }
table { margin: 4px 0; font-size: 13px } th, td { padding: 3px 8px; vertical-align: top } th { font-weight: 600 }
tr > :first-child { padding-left: 0; overflow-wrap: anywhere } tr > :last-child { padding-right: 0 }
.lead { font-size: 16px } .note { font-size: 12px } td .note, td .doubt { display: block; font-weight: 400 }
.doubt { color: light-dark(#8a5a00, #ecc067); font-size: 12px }
.warning { margin: 6px 0; padding: 5px 10px; border-radius: 6px; background: light-dark(#fdf3dc, #302817); color: light-dark(#8a5a00, #ecc067); font-size: 13px; overflow-wrap: anywhere }
.bars { width: 24%; padding-top: 9px } .bar { display: block; height: 8px; border-radius: 2px; background: var(--all) } .bar.kept { background: var(--kept) }
.shifts, .halves { display: grid; grid-template-columns: repeat(auto-fit, minmax(300px, 1fr)); gap: 0 32px }
.shifts { grid-template-columns: repeat(auto-fill, minmax(300px, 1fr)) } .shifts table { align-self: start; table-layout: fixed }
.figures { table-layout: fixed; overflow-wrap: anywhere } .share { width: 58px } .pair { width: 80px } .shifts .bar { height: 5px; margin: 1px 0 } .shifts td { vertical-align: middle }
.shifts th .note { font-weight: 400; white-space: nowrap }
dl { display: grid; grid-template-columns: max-content minmax(0, 1fr); gap: 2px 16px; margin: 4px 0; font-size: 13px } dt { opacity: 0.7 } dd { margin: 0; overflow-wrap: anywhere; white-space: pre-line }
@page { margin: 12mm } @media print { :root { color-scheme: light } body { max-width: none; margin: 0; padding: 0; zoom: 0.72 } table, dl { break-inside: avoid } h2 { margin-top: 16px; break-after: avoid } }`);

export interface CardFacts {
  summary: DatasetSummary;
  run: Run;
  selection: Selection;
  shifts: Shifts;
  recipe: Recipe;
}

function datasetSection({ summary, recipe }: CardFacts, plain: (text: string) => string): Markup {
  const { rowCount, splits } = summary;
  const files = recipe.inputs.map(({ file, sha256 }) => `${file} (${sha256.slice(0, 12)})`);
  const hidden = files.length - 6;
  return markup`<section><h2>Dataset</h2>${factList([
    ['Rows', `${formatCount(rowCount)}${describeSplits(splits)}`],
    ['Labels', describeLabels(summary)],
    ['Features', plain(recipe.features)],
    [
      'Files (SHA-256)',
      [...files.slice(0, 6), ...(hidden > 0 ? [`and ${hidden} more`] : [])].join('\n'),
    ],
  ])}</section>`;
}

export function dataCard(facts: CardFacts): string {
  const { summary, run, selection, shifts, recipe } = facts;
  const plain = withoutFolders([run, recipe]);
  const held = describeHeld(selection);
  const body = markup`<p class="lead"><strong>${formatCount(shifts.kept)} of ${counted(shifts.all, 'training row')}</strong> ${shifts.kept === 1 ? 'is' : 'are'} kept (${formatShare(shifts.kept / shifts.all)}).${held && ` They hold ${held}.`}</p>
${funnelSection(run, selection, plain)}
${summary.values && figuresSection(summary.values.task, shifts.figures ?? [])}${shiftsSection(shifts, plain)}
<div class="halves">${datasetSection(facts, plain)}${recipeSection(recipe, selection.kept, plain)}</div>
<p class="note">Made by Winnow ${recipe.winnow}.</p>`;
  return pageOf(`Data card: ${summary.name}`, body, STYLE);
}
