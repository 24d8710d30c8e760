import { createMatrix } from '../../compute/matrix.ts';
import { narrowed } from '../../features/pool.ts';
import { softmax } from '../../models/softmax.ts';
import type { Committee } from '../committee.ts';
import type { Context } from '../signal.ts';
import { readProbabilities } from './probabilities.ts';

/** A committee of the curator's own models, from an array of models × rows × classes. */
export async function importCommittee(context: Context, path: string): Promise<Committee> {
  const { models, classes: all, of } = await readProbabilities(context, path, { ownClasses: true });
  const [classes, warnings] = [all.length, new Set<string>()];
  const ballots: Committee['ballots'] = async (pool, parts) =>
    parts.map((rows) => {
      const [given, part] = [createMatrix(rows.length, models * classes), narrowed(pool, rows)];
      for (let model = 0; model < models; model++) {
        const scale = of(part, model);
        for (const warning of scale.warnings) warnings.add(warning);
        for (let at = 0; at < rows.length; at++) {
          const votes = softmax(Float64Array.from(scale.logitsAt(at)));
          given.data.set(votes, (at * models + model) * classes);
        }
      }
      return { models, classes, given };
    });
  return { models, classes, ballots, warnings };
}
