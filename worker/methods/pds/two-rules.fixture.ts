import { Random } from '../../compute/random.ts';
import { open } from '../../curation.fixture.ts';

/**
 * 400 training rows under two rules that contradict each other: by rule 0 the sign of
 * the first column gives the class, and by rule 1 its opposite. Rows alternate between the rules.
 * With `validationRule`, a validation split of 60 more rows follows that rule.
 */
export async function openTwoRules(validationRule?) {
  const random = new Random(3);
  const line = (rule, split) => {
    const x = (random.next() < 0.5 ? -2 : 2) + random.normal() / 2;
    const label = x > 0 === (rule === 0) ? 'a' : 'b';
    return [x, random.normal(), label, split].join();
  };
  const lines = Array.from({ length: 400 }, (_, row) => line(row % 2, 'train'));
  if (validationRule !== undefined) {
    lines.push(...Array.from({ length: 60 }, () => line(validationRule, 'validation')));
  }
  return open({ 'rules.csv': `x,y,label,split\n${lines.join('\n')}\n` });
}
