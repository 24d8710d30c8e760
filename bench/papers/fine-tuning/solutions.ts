/** GSM8K's verified model solutions as a pool that a real model has scored. */
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { positions } from '../../../worker/compute/order.ts';
import { Random } from '../../../worker/compute/random.ts';
import { gsm8k } from '../../data.ts';
import { winnow } from '../../processes.ts';
import { pathOf, runPlan, training, writeLines, type FineTune, type Text } from './training.ts';

const POOL_PROBLEMS = 240;
const TEST_PROBLEMS = 45;
const REFERENCE_PROBLEMS = 200;

interface Problem {
  record: object;
  /** The answer that a person wrote. */
  human: Text;
  verified: Text[];
}

function readLines(path: string): Record<string, never>[] {
  const lines = readFileSync(path, 'utf8').trim().split('\n');
  return lines.map((line) => JSON.parse(line));
}

export function problems(): Problem[] {
  return readLines(join(gsm8k ?? '', 'example_model_solutions.jsonl')).map((record) => ({
    record,
    human: { prompt: record.question, response: record.ground_truth },
    verified: Object.values<{ is_correct?: boolean; solution: string }>(record)
      .filter(({ is_correct }) => is_correct)
      .map(({ solution }) => ({ prompt: record.question, response: solution })),
  }));
}

/** The number of verified solutions keeps the pool, the test sets and the reference's rows apart. */
function verifiedBy(...counts: number[]): Problem[] {
  return problems().filter(({ verified }) => counts.includes(verified.length));
}

export function poolProblems(): Problem[] {
  return verifiedBy(3, 4).slice(0, POOL_PROBLEMS);
}

/** A seed's share of the pool's problems, by their places. */
export function drawn(count: number, seed: number): number[] {
  return [...new Random(seed).sample(positions(POOL_PROBLEMS), count).sort()];
}

/** Each seed is judged on problems of its own, so its error bar has the luck of those too. */
export function runOn(train: Text[], seed: number): FineTune {
  const test = verifiedBy(2).slice(seed * TEST_PROBLEMS, (seed + 1) * TEST_PROBLEMS);
  return { seed, train, test: test.map(({ human }) => human) };
}

/** The folder of the model once tuned on solutions to other problems, made on first use. */
export function reference(): string {
  const save = pathOf('reference');
  if (existsSync(join(save, 'tokenizer.json'))) return save;
  const train = verifiedBy(1)
    .slice(0, REFERENCE_PROBLEMS)
    .map(({ verified }) => verified[0]);
  const steps = REFERENCE_PROBLEMS / training.batchSize;
  runPlan('fine_tunes', { steps, runs: [{ seed: 0, train, test: [], save }] });
  return save;
}

/** The words that open the pool with its signals, which are made on first use. */
function scoredPool(): string[] {
  const records = poolProblems().map(({ record }) => record);
  const [data, scores] = [[writeLines('pool.jsonl', records), '--unnest'], pathOf('scores.jsonl')];
  if (!existsSync(scores)) {
    const models = ['--model', training.model, '--reference-model', reference()];
    winnow('score', ...data, ...models, '-o', scores);
  }
  return [...data, '--signals', scores];
}

/** What `winnow select` exports of the solutions to these problems. */
export function selected(places: number[], ...words: string[]): Text[] {
  const [among, output] = [`record in (${places.join()})`, pathOf('kept.jsonl')];
  winnow('select', ...scoredPool(), '--where', among, ...words, '-o', output);
  return readLines(output).map(({ question, solution, input_ids, token_labels }) => ({
    prompt: question,
    response: solution,
    input_ids,
    token_labels,
  }));
}
