/** For each task, what turns the text of an answer into a label. */
import { parseNames, spellBoxes, type Task } from '../../../protocol/dataset/tasks.ts';
import { counted, quoted } from '../../../protocol/words.ts';
import type { Dataset } from '../dataset.ts';
import { AnswerFault, BOXES_ARE_NO_ANSWERS } from './cells.ts';
import { ClassFinder } from './classes.ts';
import type { LabelFinder } from './finder.ts';
import { numberFinder } from './numbers.ts';
import { setFinder } from './sets.ts';

/** Only the classes of a picture's own boxes can come back, in the file of `writeLabels`. */
function boxFinder({ labels: { vocabulary = [] } }: Dataset): LabelFinder {
  const added = new Set<string>();
  return {
    get added() {
      return [...added];
    },
    find(text, _, given) {
      if (text === '') return undefined;
      const [names, own] = [parseNames(text), parseNames(given ?? '[]') ?? []];
      if (given === undefined || !names) {
        throw new AnswerFault(
          `${quoted(text)} is not a label from a labels export of this dataset. ${BOXES_ARE_NO_ANSWERS}`,
        );
      }
      if (names.length !== own.length) {
        throw new AnswerFault(
          `${quoted(text)} lists ${counted(names.length, 'box', 'boxes')}, but the picture has ${own.length}. A dropped box keeps its place, as null.`,
        );
      }
      for (const name of names) if (name && !vocabulary.includes(name)) added.add(name);
      return spellBoxes(names);
    },
    isSame: (label, text) => label === text || label === JSON.stringify(parseNames(text)),
  };
}

/** `written` is every spelling in the file. */
type FinderMaker = (dataset: Dataset, written: string[]) => LabelFinder;

const classFinder: FinderMaker = ({ labels }, written) =>
  new ClassFinder(labels.classNames, written);

export const finders: Record<Task, FinderMaker> = {
  none: classFinder,
  classification: classFinder,
  regression: numberFinder,
  'multi-label': setFinder,
  detection: boxFinder,
};
