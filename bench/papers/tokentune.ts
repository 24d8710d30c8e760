import { DISTILLED, IGNORED } from '../../protocol/methods/tokens.ts';
import { Random } from '../../worker/compute/random.ts';
import { drawn, poolProblems, reference, runOn, selected } from './fine-tuning/solutions.ts';
import { fineTuned, lossTable, type Text } from './fine-tuning/training.ts';
import type { Paper } from './paper.ts';

const PROBLEMS = 200;

function undistilled(row: Text): Text {
  const labels = row.token_labels?.map((label) => (label === DISTILLED ? IGNORED : label));
  return { ...row, token_labels: labels };
}

export const paper: Paper = {
  name: 'TokenTune',
  claim:
    'On 5% of the rows, Llama3.1-8B scores 60.3 against 56.4 with random ones (Table 1); 57.4 without token labels, and 59.1 without distillation (Table 2).',
  experiment:
    "Pythia-70M, fine-tuned with the paper's loss on 10% of about 700 verified GSM8K solutions.",
  setting:
    "The student, training and measure are as for [LARK](#lark). The reference, which is also the teacher, is the student after an epoch on solutions to 200 other problems. Pythia's logits are too large for answer uncertainty, so entropy chooses the tokens to distil. The loss on all tokens counts against any mask, so the checks use the loss on numbers. The budget is the largest in the paper's Table 11.",
  reason:
    "The labels and the distillation lean as the paper says, but the rows do not. Winnow's default takes the top rows by utility, which here are about half as long as random ones, and often answer the same problem. The paper's bandit spreads them over clusters, and closes the gap on numbers. That arm was added as a control after the first results, so it has no check.",
  needs: ['GSM8K'],

  run() {
    const pool = poolProblems();
    const { tokentune, bandit, masked, rows, random } = fineTuned((seed) => {
      const places = drawn(PROBLEMS, seed);
      const choice = ['--method', 'tokentune', '--budget', '10%'];
      const kept = selected(places, ...choice);
      const any = new Random(seed).shuffle(places.flatMap((at) => pool[at].verified));
      const whole = kept.map(({ prompt, response }) => ({ prompt, response }));
      return {
        tokentune: runOn(kept, seed),
        bandit: runOn(selected(places, ...choice, '--set', 'search=bandit'), seed),
        masked: runOn(kept.map(undistilled), seed),
        rows: runOn(whole, seed),
        random: runOn(any.slice(0, kept.length), seed),
      };
    }, reference());
    const lead = { ahead: tokentune.numbers, lowerIsBetter: true, decimals: 3 };
    return {
      headline: {
        measure: 'Loss on numbers',
        runs: { TokenTune: tokentune.numbers, random: random.numbers },
        decimals: 2,
      },
      checks: [
        { claim: 'TokenTune beats random rows', ...lead, behind: random.numbers },
        { claim: 'Token labels help on the same rows', ...lead, behind: rows.numbers },
        { claim: 'Distillation helps', ...lead, behind: masked.numbers },
      ],
      tables: [
        lossTable({
          TokenTune: tokentune,
          "With the paper's bandit": bandit,
          'Without distillation': masked,
          'Its rows, with all their tokens': rows,
          'Random rows': random,
        }),
      ],
    };
  },
};
