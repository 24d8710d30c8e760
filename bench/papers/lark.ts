import { Random } from '../../worker/compute/random.ts';
import { drawn, poolProblems, runOn, selected } from './fine-tuning/solutions.ts';
import { fineTuned, lossTable } from './fine-tuning/training.ts';
import type { Paper } from './paper.ts';

const QUESTIONS = 80;

export const paper: Paper = {
  name: 'LARK',
  claim:
    'With one of 33 verified answers a question, Qwen-2.5-7B scores 58.0, against 48.4 with a random one and 46.4 with the likeliest (Table 1).',
  experiment:
    'Pythia-70M, fine-tuned on one of three or four verified solutions to each of 80 GSM8K problems.',
  setting:
    "Winnow scores the solutions with the student itself. Its top two layers are then trained for one epoch, with the softmax cut to the experiment's tokens. A model this small solves no problems, so the measure is its loss on the numbers in people's answers to other problems. Each seed draws its own training problems from 240, and has 45 test problems of its own. The likeliest answer is the paper's rival GRAPE.",
  reason:
    "The three come in the paper's order, but there is little to choose between. Our three or four answers are a few lines each from one family of models, where the paper has 33 long ones from 11 teachers. Any gain is then small beside the luck of 20 steps of training.",
  needs: ['GSM8K'],

  run() {
    const pool = poolProblems();
    const { lark, likeliest, random, untuned } = fineTuned((seed) => {
      const [places, draw] = [drawn(QUESTIONS, seed), new Random(seed)];
      const one = ['--method', 'lark', '--set', 'answers=1'];
      const any = places.map((at) => draw.shuffle([...pool[at].verified])[0]);
      return {
        lark: runOn(selected(places, ...one), seed),
        likeliest: runOn(selected(places, ...one, '--set', 'rank=lowest-loss'), seed),
        random: runOn(any, seed),
        untuned: runOn([], seed),
      };
    });
    const lead = { ahead: lark.numbers, lowerIsBetter: true, decimals: 3 };
    return {
      headline: {
        measure: 'Loss on numbers',
        runs: { LARK: lark.numbers, random: random.numbers, likeliest: likeliest.numbers },
        decimals: 2,
      },
      checks: [
        { claim: 'LARK beats a random answer', ...lead, behind: random.numbers },
        { claim: 'LARK beats the likeliest answer', ...lead, behind: likeliest.numbers },
      ],
      tables: [
        lossTable({
          LARK: lark,
          'The likeliest answer': likeliest,
          'A random answer': random,
          'No fine-tuning': untuned,
        }),
      ],
    };
  },
};
