import { Random } from './compute/random.ts';
import { open } from './curation.fixture.ts';

export const TAGS = ['red', 'round', 'sweet', 'rare'];

function jsonLines(records) {
  return records.map((record) => JSON.stringify(record)).join('\n');
}

/** A skewed price, whose spread grows with it. A share of the prices are those of other rows. */
export function prices({ count = 400, noise = 0, seed = 1 } = {}) {
  const random = new Random(seed);
  const rows = Array.from({ length: count }, () => [0, 1, 2, 3].map(() => random.normal()));
  const truth = rows.map(([a, b]) =>
    Number((500 * Math.exp(0.7 * a + 0.4 * b + 0.05 * random.normal())).toFixed(2)),
  );
  const labels = truth.map((own) => (random.next() < noise ? truth[random.below(count)] : own));
  return { rows, labels, truth, wrong: labels.map((label, row) => label !== truth[row]) };
}

/** Each of `TAGS` moves one feature. A share of the rows have one tag toggled. */
export function tagged({ count = 400, noise = 0, seed = 1 } = {}) {
  const random = new Random(seed);
  const truth = Array.from({ length: count }, () =>
    TAGS.filter((tag) => random.next() < (tag === 'rare' ? 0.04 : 0.4)),
  );
  const rows = truth.map((own) => TAGS.map((tag) => random.normal() + 6 * own.includes(tag)));
  const labels = truth.map((own) => {
    if (random.next() >= noise) return own;
    const toggled = TAGS[random.below(TAGS.length)];
    return TAGS.filter((tag) => own.includes(tag) !== (tag === toggled));
  });
  return { rows, labels, truth, wrong: labels.map((label, row) => label !== truth[row]) };
}

/** What `prices` or `tagged` gives, as JSON Lines with an `embedding` and a `label`. */
export function taskFile({ rows, labels }) {
  return jsonLines(rows.map((embedding, row) => ({ embedding, label: labels[row] })));
}

export function openTask(task, data, options = {}) {
  const roles = [{ column: 'label', role: 'label' }];
  return open({ 'rows.jsonl': taskFile(data) }, { task, roles, ...options });
}
