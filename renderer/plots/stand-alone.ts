/** Frees a picture from the page that it was made in: from its colours' names, and its font. */
import { svg } from './svg.ts';

/** Control characters and halves of pairs, which a user's text may hold and XML may not. */
const NOT_XML = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

function resolveColours(root: SVGElement): void {
  const theme = getComputedStyle(document.documentElement);
  for (const element of root.querySelectorAll('*')) {
    for (const name of ['fill', 'stroke']) {
      const colour = element.getAttribute(name) ?? '';
      const variable = colour === 'currentColor' ? '--muted' : /^var\((.+)\)$/.exec(colour)?.[1];
      if (variable) element.setAttribute(name, theme.getPropertyValue(variable).trim());
    }
  }
}

function coversAny(face: CSSFontFaceRule, letters: number[]): boolean {
  const ranges = face.style.getPropertyValue('unicode-range').matchAll(/U\+(\w+)(?:-(\w+))?/gi);
  return [...ranges].some(([, first, last = first]) =>
    letters.some((letter) => letter >= parseInt(first, 16) && letter <= parseInt(last, 16)),
  );
}

async function embedded(face: CSSFontFaceRule): Promise<string> {
  const [reference, address] = /url\("(.+?)"\)/.exec(face.cssText) ?? ['', ''];
  const response = await fetch(new URL(address, face.parentStyleSheet?.href ?? location.href));
  const bytes = new Uint8Array(await response.arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  return face.cssText.replace(reference, `url(data:font/woff2;base64,${base64})`);
}

/** The page's font comes in a file for each script. These are the ones that `text` needs. */
async function fontsFor(text: string): Promise<string> {
  const letters = Array.from(new Set(text), (letter) => letter.codePointAt(0) ?? 0);
  const faces = [...document.styleSheets]
    .filter(({ href }) => href?.startsWith(location.origin))
    .flatMap((sheet) => [...sheet.cssRules].filter((rule) => rule instanceof CSSFontFaceRule))
    .filter((face) => coversAny(face, letters));
  return (await Promise.all(faces.map(embedded))).join('\n');
}

export async function standAlone(picture: SVGElement): Promise<Blob> {
  resolveColours(picture);
  picture.append(svg('style', {}, [await fontsFor(picture.textContent ?? '')]));
  const markup = new XMLSerializer().serializeToString(picture).replace(NOT_XML, '\ufffd');
  return new Blob([markup], { type: 'image/svg+xml' });
}
