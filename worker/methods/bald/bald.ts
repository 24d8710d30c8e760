import { formatCount } from '../../../protocol/words.ts';
import { spans } from '../../compute/matrix.ts';
import { Random, seedFor } from '../../compute/random.ts';
import { defineTask } from '../../compute/task.ts';
import { ballotRows, votesOf, type Ballot } from '../../signals/committee.ts';
import { signalOf } from '../../signals/providers/providers.ts';
import { defineQueueMethod } from '../queue/queue-method.ts';
import {
  consensusOf,
  disagreementOf,
  disagreementWords,
  NO_DISAGREEMENT,
  committeeParameters,
} from '../uncertainty/disagreement.ts';
import { rankedBatch } from '../uncertainty/ranked-batch.ts';

/** Rows × models × classes, each of which costs a logarithm. */
const MOST_VOTES = 2e7;
const FEWEST_BATCHES_SCORED = 10;
const TASK_ROWS = 2048;

const scoreRows = defineTask(import.meta.url, 'bald', async (ballot: Ballot, { device, job }) => {
  const scores: number[] = [];
  await votesOf(device, ballot, (votes) => {
    if (scores.length % 64 === 0) job.progress('', scores.length / ballotRows(ballot));
    scores.push(disagreementOf(votes, consensusOf(votes, ballot.classes)));
  });
  return scores;
});

export const bald = defineQueueMethod({
  id: 'bald',
  title: 'BALD',
  summary:
    'When some rows are hopelessly ambiguous: those on which plausible models disagree most.',
  citation: 'Bayesian Active Learning for Classification and Preference Learning',
  adaptation:
    "By default the models are linear classifiers of the features, from a Laplace posterior with Kronecker factors; below 32 features they read the proxy's hidden layer. Where rows × models × classes passes 20 million, a random sample of the rows is scored.",
  caution:
    'It scores each row alone, so a batch can crowd into a few classes. It lost to random on Fashion-MNIST, and was level with it on Banking77.',
  intendedBudgets: {
    unit: 'per-class',
    least: 20,
    advice: 'With so few it can lose to random. Use USL first.',
  },
  needs: ['features', 'labels'],
  signals: ['committee'],
  parameters: {
    ...committeeParameters,
    models: { ...committeeParameters.models, default: 32 },
    posterior: { ...committeeParameters.posterior, default: 'laplace' },
  },

  async next(context, size, parameters) {
    const { pool, candidates, compute, job, seed } = context;
    const committee = await signalOf(context, 'committee', parameters);
    const affordable = Math.floor(MOST_VOTES / (committee.models * committee.classes));
    const random = new Random(seedFor(seed, 'bald', candidates.length));
    const scored = random.sample(candidates, Math.max(affordable, FEWEST_BATCHES_SCORED * size));

    const parts = spans(scored.length, TASK_ROWS).map(({ start, end }) => scored.slice(start, end));
    const ballots = await committee.ballots(pool, parts);
    const scores = (await compute.map(scoreRows, ballots, job, 'Comparing the models')).flat();
    const values = new Float32Array(pool.size).fill(NaN);
    scored.forEach((row, at) => (values[row] = scores[at]));
    return {
      ...rankedBatch(random.shuffle(scored), size, { ...disagreementWords, values }, 'highest'),
      explanation:
        scored.length < candidates.length
          ? `Chosen among ${formatCount(scored.length)} unlabelled rows, drawn at random.`
          : undefined,
      warnings: [...committee.warnings].concat(
        scores.some((score) => score > 0) ? [] : NO_DISAGREEMENT,
      ),
    };
  },
});
