import { rowHash } from '../../compute/chunk-index.ts';
import { remember, type Context, type SignalKey, type Source } from '../signal.ts';
import { requireCorpus } from '../../dataset/corpus/corpus.ts';
import { RowStore } from '../tokens/import-rows.ts';
import type { TokenSignals } from '../tokens/token-signals.ts';
import { describeModels } from './model.ts';
import { openModels, scoreRows } from './score-rows.ts';

/** For the pool's rows only. They are what importing the same model's file of signals would give. */
export async function localSignals(context: Context, source: Source): Promise<TokenSignals> {
  const [corpus, { sourceRows }] = [requireCorpus(context), context.pool];
  const chosen = { model: source.path, referenceModel: source.referenceModel };
  const pair = await openModels(chosen);
  const key: SignalKey = {
    name: 'local signals',
    uses: [],
    parameters: [pair.model.file.stamp, pair.reference?.file.stamp, rowHash(sourceRows)],
    memoryOnly: true,
  };
  return remember(context, key, async () => {
    const { rows, listsAt, warnings } = await scoreRows(context, corpus, pair, [...sourceRows]);
    const store = new RowStore(corpus.rowCount);
    rows.forEach((row, at) => store.add({ row, line: {}, tokens: listsAt(at) }, at / rows.length));
    return { ...store.finish(), origin: describeModels(chosen), warnings };
  });
}
