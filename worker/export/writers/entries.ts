import { extname } from 'node:path/posix';
import type { Chunks } from '../files/chunks.ts';

/** A file of a folder or a zip. */
export interface Entry {
  /** From `EntryNames`. */
  name: string;
  content: Uint8Array | Chunks;
  /** Whether deflating it in a zip is worth the time. */
  compressible?: boolean;
}

/** Bytes. Disks allow 255, which leaves room for an extension and a number. */
const LONGEST_STEM = 200;
const LONGEST_EXTENSION = 12;

const forbidden = /[\p{Cc}\p{Cs}<>:"/\\|?*]/gu;
const windowsDevice = /^(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[\d¹²³]) *(\.|$)/i;

/** `text` as one name that Linux, macOS and Windows all take for an ordinary file or folder. */
export function safeName(text: string): string {
  const [stem, extension] = splitName(text.replace(forbidden, '_'));
  const { read } = new TextEncoder().encodeInto(stem, new Uint8Array(LONGEST_STEM));
  // Windows drops closing dots and spaces. This also does away with "." and "..".
  const name = (stem.slice(0, read) + extension).replace(/[. ]+$/, (end) => '_'.repeat(end.length));
  return name === '' || windowsDevice.test(name) ? `_${name}` : name;
}

function splitName(name: string): [stem: string, extension: string] {
  const extension = extname(name);
  const usable = extension !== '' && extension.length <= LONGEST_EXTENSION;
  return usable ? [name.slice(0, -extension.length), extension] : [name, ''];
}

/** Hands out relative paths that stay inside their folder, and stay distinct on any disk. */
export class EntryNames {
  /** For each name in use, folded, the number that its next namesake tries first. */
  private readonly taken = new Map<string, number>();
  private readonly folders = new Map<string, { name: string; inside: EntryNames }>();

  /** A new file. `parts` are its folders and its own name, and may hold anything. */
  claim([first, ...rest]: string[]): string {
    if (rest.length === 0) return this.distinct(first);
    const folder = this.folders.get(first) ?? {
      name: this.distinct(first),
      inside: new EntryNames(),
    };
    this.folders.set(first, folder);
    return `${folder.name}/${folder.inside.claim(rest)}`;
  }

  private distinct(wanted: string): string {
    const plain = safeName(wanted);
    const [stem, extension] = splitName(plain);
    let name = plain;
    let number = this.taken.get(folded(plain)) ?? 2;
    while (this.taken.has(folded(name))) name = `${stem}-${number++}${extension}`;
    this.taken.set(folded(name), 2).set(folded(plain), number);
    return name;
  }
}

/** macOS and Windows ignore case, and macOS also how an accent is composed. */
function folded(name: string): string {
  return name.normalize('NFD').toLowerCase().toUpperCase();
}
