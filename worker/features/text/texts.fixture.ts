import { Random } from '../../compute/random.ts';

/** Text r is about topic r % `topicCount`: five of its topic's words among five of 200 that all share. */
export function topicalTexts(count: number, topicCount = 6, topicWords = 20): string[] {
  const random = new Random(1);
  const word = (): string =>
    String.fromCharCode(...Array.from({ length: 6 }, () => 97 + random.below(26)));
  const shared = Array.from({ length: 200 }, word);
  const topics = Array.from({ length: topicCount }, () => Array.from({ length: topicWords }, word));
  return Array.from({ length: count }, (_, row) =>
    Array.from({ length: 10 }, (_, at) =>
      at % 2 ? shared[random.below(200)] : topics[row % topicCount][random.below(topicWords)],
    ).join(' '),
  );
}
