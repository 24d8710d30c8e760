import { Random } from '../../compute/random.ts';

const TOPICS = [
  'apples pears plums ripen slowly under warm autumn skies',
  'карта банка снова была заблокирована вчера после оплаты',
].map((words) => words.split(' '));

/** A run of one topic's words, from a random one on. */
function sentence(topic, random) {
  const [words, first] = [TOPICS[topic], random.below(8)];
  const length = 5 + random.below(4);
  return Array.from({ length }, (_, at) => words[(first + at) % words.length]).join(' ');
}

/** Records with a prompt of their own each. Row r has the topic `topicOf(r)`. */
export function records(count, topicOf = (row) => row % 2, seed = 1) {
  const random = new Random(seed);
  return Array.from({ length: count }, (_, row) => ({
    prompt: `Please write line ${seed}-${row} of the story`,
    response: sentence(topicOf(row), random),
  }));
}

export function jsonLines(rows) {
  return rows.map((row) => `${JSON.stringify(row)}\n`).join('');
}
