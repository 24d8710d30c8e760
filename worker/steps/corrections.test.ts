import { expect, test } from 'vitest';
import { spellLabel } from '../../protocol/dataset/tasks.ts';
import { Job } from '../compute/job.ts';
import { openTask, prices, tagged } from '../tasks.fixture.ts';
import { StepRunner } from './funnel.ts';

test.each([
  [
    'regression',
    prices,
    /^label corrected from [\d.]+ to [\d.]+ \(\d+% chance that it was wrong; expected /,
  ],
  [
    'multi-label',
    tagged,
    /^label corrected from [a-z, ]+ to [a-z, ]+ \(\d+% chance that this is right\)$/,
  ],
])(
  "for %s, corrections reach the pool's own labels, and leave the others",
  async (task, make, wording) => {
    const { workspace } = await openTask(task, make({ noise: 0.1 }));
    const steps = [{ kind: 'wrong-labels', parameters: { action: 'correct' } }];
    const { pool, results, reasonOf } = await new StepRunner(workspace).run({ steps }, new Job());
    const [{ corrected, correctedLabels }] = results;
    const spellings = ({ target }) =>
      Array.from(pool.sourceRows, (row) => spellLabel(target.values, row));
    const [before, after] = [workspace.edited.training, pool].map(spellings);
    expect(corrected.length).toBeGreaterThan(15);
    expect([...after.keys()].filter((row) => after[row] !== before[row])).toEqual([...corrected]);
    expect(Array.from(corrected, (row) => after[row])).toEqual(correctedLabels);
    expect(reasonOf(corrected[0]).text).toMatch(wording);
  },
);
