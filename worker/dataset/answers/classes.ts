import { listed, quoted } from '../../../protocol/words.ts';
import { isMissing } from '../../formats/csv/cells.ts';
import { spellingKey } from '../cells.ts';
import { AnswerFault, unguarded } from './cells.ts';
import type { LabelFinder } from './finder.ts';

/** pandas writes 3 as 3.0 in a column with gaps. */
function withoutZeroFraction(text: string): string {
  return text.replace(/^(-?\d+)(\.0+|,00?)$/, '$1');
}

function keyOf(text: string): string {
  return withoutZeroFraction(spellingKey(unguarded(text)).replace(/[\s\p{Cc}\u200b]/gu, ''))
    .replace(/^0+(?=\d+$)/, '')
    .replace(/^(-?\d+),(\d\d?)$/, '$1.$2');
}

/** Turns what people and spreadsheets write into the dataset's classes, or into new ones. */
export class ClassFinder implements LabelFinder {
  readonly added: string[] = [];
  private readonly names = new Set<string>();
  private readonly namesByKey = new Map<string, string[]>();
  private readonly written: Set<string>;

  /** `written` is every spelling in the file. */
  constructor(classNames: string[], written: Iterable<string>) {
    for (const name of classNames) this.know(name);
    this.written = new Set(Array.from(written, unguarded));
  }

  /**
   * Undefined for a blank. A spelling that Winnow `recorded` is a class even if it is "NA", and
   * stays apart from a near twin that the file uses too.
   */
  find(text: string, recorded = false): string | undefined {
    const plain = unguarded(text);
    const exact = [text, plain].find((name) => this.names.has(name));
    if (exact !== undefined) return exact;
    const twins = this.namesByKey.get(keyOf(text)) ?? [];
    if (keyOf(text) === '' || (!recorded && twins.length === 0 && isMissing(text)))
      return undefined;
    if (recorded && twins.every((twin) => this.written.has(twin))) return this.add(plain.trim());
    if (twins.length <= 1) return twins[0] ?? this.add(withoutZeroFraction(plain.trim()));
    throw new AnswerFault(
      `${quoted(text)} could be any of the classes ${listed(twins.map(quoted))}. Spell it as one of them.`,
    );
  }

  knows(text: string): boolean {
    return this.namesByKey.has(keyOf(text));
  }

  isSame(className: string, text: string): boolean {
    return className === text || keyOf(className) === keyOf(text);
  }

  private add(name: string): string {
    this.added.push(name);
    this.know(name);
    return name;
  }

  private know(name: string): void {
    this.names.add(name);
    this.namesByKey.set(keyOf(name), [...(this.namesByKey.get(keyOf(name)) ?? []), name]);
  }
}
