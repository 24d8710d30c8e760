import { markup, Markup } from './markup.ts';

const STYLE = new Markup(`
:root { --text: currentColor; color-scheme: light dark; font: 15px/1.5 system-ui, sans-serif }
body { max-width: 920px; margin: 40px auto; padding: 0 20px }
h1 { font-size: 24px; overflow-wrap: anywhere } h2 { margin-top: 36px; font-size: 18px } h3 { margin: 24px 0 0; font-size: 15px } h3 + p { margin: 2px 0 }
table { width: 100%; margin: 12px 0; border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums }
th, td { padding: 5px 8px; border-bottom: 1px solid #8884; text-align: right }
th:first-child, td:first-child, .words { text-align: left } td + td:not(.words) { white-space: nowrap } .note { overflow-wrap: anywhere }
.leads td:first-child { font-weight: 600 } .loses { color: #d4483b } .note { opacity: 0.7; font-size: 13px }
.key { margin-right: 16px; white-space: nowrap } details { overflow-x: auto }`);

/** One page that needs nothing else: no script, no font, no network. `style` adds to its own. */
export function pageOf(title: string, body: Markup, style?: Markup): string {
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title><style>${STYLE}${style}</style></head><body>
<h1>${title}</h1>
${body}
</body></html>
`.text;
}
