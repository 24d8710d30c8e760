import { markup, type Markup } from '../report/markup.ts';

/** Names beside their values. One without a value is left out. */
export function factList(facts: [name: string, value: string | undefined][]): Markup {
  return markup`<dl>${facts.map(([name, value]) => Boolean(value) && markup`<dt>${name}</dt><dd>${value}</dd>\n`)}</dl>`;
}

export function cut(text: string): string {
  return text.length > 60 ? `${text.slice(0, 60)}…` : text;
}

/** A bar whose length is `share`, from 0 to 1, of its cell. */
export function bar(share: number, isKept: boolean): Markup {
  return markup`<span class="${isKept ? 'bar kept' : 'bar'}" style="width: ${(100 * share).toFixed(1)}%"></span>`;
}
