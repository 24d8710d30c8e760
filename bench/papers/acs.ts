import { cifarSet } from '../cifar10.ts';
import { fashion } from '../data.ts';
import type { Paper } from './paper.ts';
import { accuraciesBy, accuracyTable, leads, raceOn, type Entrants } from './runs/races.ts';

const REGIME = { methods: ['acs'], budget: { percent: 10 }, epochs: 30, seeds: 3 };

const entrants = {
  ACS: ['acs'],
  'ACS, by disagreement alone': ['acs', { mix: 'disagreement' }],
  'Selected once, by error (EL2N)': ['acs', { interval: REGIME.epochs }],
  RS2: ['rs2'],
  'Fixed random': ['random'],
} satisfies Entrants<string>;

export const paper: Paper = {
  name: 'ACS',
  claim:
    'Distilling to 2 bits on 10% of the rows, it beats random: 63.7 against 62.3 on CIFAR-100 (Table 1), 88.3 against 83.1 on noisy CIFAR-10 (Table 6).',
  experiment: 'A small network on CIFAR-10 embeddings is distilled to 2 bits, in 30 epochs of 10%.',
  setting:
    "One teacher is trained on all rows of each column. Every entrant starts from its copy with 2-bit weights, and learns those and their step sizes from the teacher's probabilities. ACS selects ten times. The paper, which quantises convolutional networks, also finds that selecting once costs 5.6 points (Table 4), and that going through all rows in turn, as RS2 does, trails by 0.8 (Table 10).",
  reason:
    "The small network loses little by rounding, so a random tenth already brings the student near its teacher, and no choice of rows has much left to win. The paper's random subset ends six points below training on all rows. With wrong labels, the error score picks those rows first; choosing by disagreement alone, which reads no labels, recovers most of what that costs.",
  needs: ['CIFAR10'],

  async run() {
    const clean = await raceOn(cifarSet(), 0, REGIME, entrants);
    const noisy = await raceOn(cifarSet(), 10, REGIME, entrants);
    const clothes = await raceOn(fashion(), 0, REGIME, entrants);
    const sets = { 'CIFAR-10': clean, '10% wrong labels': noisy, Fashion: clothes };
    const table = accuracyTable(sets, "The 2-bit student's test accuracy, %");
    const cellsOf = (figure: 'teacherAccuracy' | 'untrainedAccuracy'): string[] =>
      Object.values(sets).map(({ ACS }) => ACS.setting.student?.[figure].toFixed(1) ?? '');
    table.rows.push(
      ['Rounded, before training', ...cellsOf('untrainedAccuracy')],
      ['The teacher', ...cellsOf('teacherAccuracy')],
    );
    const { ACS, RS2, 'Fixed random': random } = clean;
    return {
      headline: { measure: '2-bit accuracy', runs: accuraciesBy({ ACS, random, RS2 }) },
      checks: [
        leads('ACS beats a fixed random subset', ACS, random),
        leads('ACS beats it with 10% wrong labels', noisy.ACS, noisy['Fixed random']),
        leads('ACS beats going through all rows', ACS, RS2),
        leads('Selecting again beats selecting once', ACS, clean['Selected once, by error (EL2N)']),
      ],
      tables: [table],
    };
  },
};
