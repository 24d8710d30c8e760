import { learningLogits, writeRecording } from '../worker/signals/recorded/recording.fixture.ts';
import { animalsCsv } from './winnow.fixture.ts';

const CLASSES = ['cat', 'dog', 'fox'];
export const ROWS = 150;
export const animals = animalsCsv(ROWS);

const [, ...lines] = animals.trim().split('\n');
const truth = lines.map((_, row) => row % 3);
const labels = lines.map((line) => CLASSES.indexOf(line.split(',')[6]));
export const wrongRows = [...labels.keys()].filter((row) => labels[row] !== truth[row]);
export const logits = learningLogits(truth, 3, { labels });

/** Records a model that learns the animals' true classes. Gives the folder's path. */
export function recordAnimals(folder, plan = {}) {
  return writeRecording(
    { rows: ROWS, epochs: 6, classes: CLASSES, labels, logits, ...plan },
    folder,
  );
}
