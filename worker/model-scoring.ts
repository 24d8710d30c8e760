import type { ChosenModels, ModelScoring } from '../protocol/methods/language-models.ts';
import { counted } from '../protocol/words.ts';
import type { Job } from './compute/job.ts';
import { positions } from './compute/order.ts';
import { protectSources } from './export/files/protect-sources.ts';
import { sourcePathsOf } from './export/subset/from-dataset.ts';
import { writeTokenSignals } from './export/token-signals.ts';
import type { Workspace } from './methods/workspace.ts';
import { downloadLanguageModel } from './signals/local/install.ts';
import { openModels, scoreRows } from './signals/local/score-rows.ts';
import { requireCorpus } from './dataset/corpus/corpus.ts';

/** Scores the rows of every split. */
export async function scoreByModel(
  workspace: Workspace,
  { model, referenceModel, output }: ChosenModels & { output?: string },
  job: Job,
): Promise<ModelScoring> {
  const { services, edited } = workspace;
  const corpus = requireCorpus(services);
  if (output) await protectSources(output, 'file', sourcePathsOf(edited.dataset));
  const chosen = {
    model: await downloadLanguageModel(model, job),
    referenceModel: referenceModel && (await downloadLanguageModel(referenceModel, job)),
  };
  const all = [...positions(corpus.rowCount)];
  const scored = await scoreRows({ ...services, job }, corpus, await openModels(chosen), all);
  if (output) await writeTokenSignals(workspace, scored, output, job);
  const { rows, resumed, warnings } = scored;
  const left = all.length - rows.length;
  const unscored = left > 0 ? `Not scored, for want of a response: ${counted(left, 'row')}.` : [];
  return { ...chosen, scored: rows.length, resumed, warnings: warnings.concat(unscored) };
}
