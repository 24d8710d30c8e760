import type { Declarations } from '../../../protocol/methods/parameters.ts';
import { mixes } from './scores.ts';

export const parameters = {
  bits: {
    type: 'integer',
    title: 'Bits',
    help: 'For each weight of the built-in student. In a comparison, every schedule trains that student.',
    default: 2,
    min: 2,
    max: 8,
    stage: 'fit',
  },
  interval: {
    type: 'integer',
    title: 'Epochs between selections',
    help: 'By default there are about ten selections, or one for each snapshot of your student.',
    default: null,
    min: 1,
    max: 10_000,
    stage: 'fit',
  },
  mix: {
    type: 'choice',
    title: 'Score',
    help: 'Cosine and linear move from error against the label to disagreement with the teacher. The others use one alone.',
    default: 'cosine',
    choices: Object.keys(mixes),
    stage: 'fit',
  },
  byClass: {
    type: 'boolean',
    title: 'Choose by class',
    help: "Keeps the classes' proportions, where one cut over all rows can empty a class.",
    default: false,
    stage: 'fit',
  },
  teacher: {
    type: 'file',
    title: "Teacher's probabilities",
    help: 'From your full-precision model: a row for each row of the dataset, and a column for each class.',
    default: '',
    stage: 'fit',
  },
  student: {
    type: 'file',
    title: "Student's probabilities",
    help: "Laid out as the teacher's, with any later snapshots below the first.",
    default: '',
    stage: 'fit',
  },
} as const satisfies Declarations;
