import type { Audit, AuditRequest } from '../../protocol/audit/audit.ts';
import type { LabelAudit } from '../../protocol/audit/label-audit.ts';
import { InputError } from '../../protocol/errors.ts';
import type { Job } from '../compute/job.ts';
import { recordedCaution } from '../dataset/dataset.ts';
import type { Edited } from '../features/edited.ts';
import { labelledPool, type Pool } from '../features/pool.ts';
import type { Workspace } from '../methods/workspace.ts';
import { predictabilityFor, unlessVouchedFor, type LabelNoise } from '../signals/label-noise.ts';
import { labelNoiseSources } from '../signals/providers/parameters.ts';
import { signalOf, signalSources, withSignalSource } from '../signals/providers/providers.ts';
import type { Context } from '../signals/signal.ts';
import { evidenceWords, explainEvidence, unjudgedWarnings } from '../signals/weak-evidence.ts';
import { checkedByBox } from './label-issues/boxes.ts';
import { classFindings } from './label-issues/classes.ts';
import { obstacleIn } from './label-issues/obstacles.ts';
import { valueFindings } from './label-issues/values.ts';

function unjudged({ dataset }: Edited, warnings: string[]): LabelAudit {
  const wrong = new Float32Array(dataset.sources.rowCount).fill(NaN);
  const nothing = { issues: [], noiseRate: null, confusions: [], wrong };
  return { evidence: 'none', predictability: null, ...nothing, warnings };
}

/** Flags each label that is more likely wrong than right. `source` names what was predicted from. */
function findings(
  edited: Edited,
  pool: Pool,
  verdicts: LabelNoise,
  source: { name: string; remedy: string },
): LabelAudit {
  const { noise, scores } = checkedByBox(edited, pool, verdicts) ?? {
    noise: verdicts,
    scores: unlessVouchedFor(verdicts.wrong, pool, edited.overlay.states),
  };
  const [{ evidence }, predictability] = [noise, predictabilityFor(pool, noise, scores)];
  const audit = {
    ...unjudged(edited, explainEvidence(noise, predictability, source)),
    evidence,
    predictability,
  };
  if (evidence === 'none') return audit;

  const { isChecked, warnings, ...found } = noise.values
    ? valueFindings({ pool, noise, scores }, noise.values)
    : classFindings({ pool, noise, scores }, edited.dataset.labels.ofRow);
  let [checked, expectedWrong] = [0, 0];
  pool.sourceRows.forEach((row, at) => {
    if (!isChecked(at)) return;
    checked++;
    expectedWrong += audit.wrong[row] = scores[at];
  });
  const noiseRate = expectedWrong / checked;
  return { ...audit, ...found, noiseRate, warnings: [...audit.warnings, ...warnings] };
}

async function judged(edited: Edited, context: Context): Promise<LabelAudit> {
  const { pool, noise, warnings: said } = await signalOf(context, 'labelNoise');
  const words = evidenceWords(context);
  if (!noise) {
    const cause = `The labels were not checked: the ${words.name} predict them no better than chance.`;
    return unjudged(edited, [...said, `${cause} ${words.remedy}`]);
  }
  const found = findings(edited, pool, noise, words);
  const caution = context.sources?.labelNoise?.path ? [] : recordedCaution(edited.dataset);
  return {
    ...found,
    warnings: [...caution, ...said, ...unjudgedWarnings(context, pool), ...found.warnings],
  };
}

/** Likely label errors among `rows`: by default the training rows as they are now edited. */
export async function auditLabels(
  { edited, services }: Workspace,
  { seed = 0, probabilities = '', dynamics = '' }: AuditRequest,
  job: Job,
  rows = edited.training,
): Promise<LabelAudit & Pick<Audit, 'signalSource'>> {
  const sources = signalSources({ parameters: labelNoiseSources }, { probabilities, dynamics });
  const reason = obstacleIn(rows);
  if (reason && (probabilities || dynamics)) {
    const { name } = edited.dataset.sources;
    const given = dynamics ? 'a recorded run' : 'probabilities';
    throw new InputError(`${name}: ${given} cannot check the labels, since ${reason}.`);
  }
  if (reason) return unjudged(edited, [`The labels were not checked: ${reason}.`]);

  const context = { ...services, pool: labelledPool(rows), sources, seed, job };
  return withSignalSource(context, (given) => judged(edited, given));
}
