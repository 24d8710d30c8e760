/** Turns what people and spreadsheets write into labels, as an edit spells them. */
export interface LabelFinder {
  /** The classes, or the names in sets, that the answers so far have brought in. */
  readonly added: string[];
  /**
   * Undefined for a blank. `recorded` says that Winnow wrote the text, for a label that is not the
   * source's. `given` is the source's label, for a row of a file from `writeLabels`.
   */
  find(text: string, recorded?: boolean, given?: string): string | undefined;
  isSame(label: string, text: string): boolean;
}
