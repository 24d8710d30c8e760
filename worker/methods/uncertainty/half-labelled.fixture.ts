import { Job } from '../../compute/job.ts';
import { npyOf, open } from '../../curation.fixture.ts';
import { queue } from '../queue/next-batch.ts';

/** A dataset whose rows have the given labels, or none where a label is null. */
export async function halfLabelled(rows, labels, classes = []) {
  const curation = await open({ 'x.npy': npyOf(rows) });
  const relabel = [...new Set(labels.filter((label) => label !== null))].map((label) => ({
    rows: labels.flatMap((own, row) => (own === label ? [row] : [])),
    label: String(label),
    origin: 'curator',
  }));
  curation.edit({ edit: { classes, relabel } });
  const { services, edited } = curation.workspace;
  return {
    context: { ...services, pool: edited.whole, seed: 0, job: new Job() },
    ask: (method, count, parameters = {}, seed = 0) =>
      queue(curation.workspace, { method, budget: { count }, parameters, seed }, new Job()),
  };
}

export function scoreOf(batch, name) {
  return batch.scores.find((score) => score.name === name).values;
}
