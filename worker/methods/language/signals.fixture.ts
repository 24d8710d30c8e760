import { open, writeFiles } from '../../curation.fixture.ts';

const jsonLines = (records) => records.map((each) => `${JSON.stringify(each)}\n`).join('');

/** Alpaca records, and a file with the `signals` of those that have any. */
export async function openSignalled(rows) {
  const records = rows.map(({ question = 'it', answer = 'that is how it goes' }, row) => ({
    id: `r${row}`,
    instruction: `Please tell me all about ${question} in a few words`,
    output: `Answer number ${row} says that ${answer}`,
  }));
  const lines = rows.flatMap(({ signals }, row) =>
    signals ? { id: `r${row}`, target: signals.logprob?.map(() => 1), ...signals } : [],
  );
  const [signals] = writeFiles({ 'signals.jsonl': jsonLines(lines) });
  const curation = await open({ 'chat.jsonl': jsonLines(records) });
  const runOf = (method, count?, parameters = {}, more = {}) => ({
    method,
    budget: count ? { count } : undefined,
    parameters: { signals, ...parameters },
    ...more,
  });
  const kept = async (method, count?, parameters?) => [
    ...(await curation.select(runOf(method, count, parameters))).kept,
  ];
  return { curation, signals, records, runOf, kept };
}

/** The signals of a model and its reference that have these losses. */
export function lossesOf(base, reference) {
  return { logprob: base.map((loss) => -loss), ref_logprob: reference.map((loss) => -loss) };
}
