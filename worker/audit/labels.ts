import type { Audit, AuditRequest } from '../../protocol/audit/audit.ts';
import type { Confusion, LabelAudit, LabelIssue } from '../../protocol/audit/label-audit.ts';
import { UNLABELLED } from '../../protocol/dataset/dataset.ts';
import { InputError } from '../../protocol/errors.ts';
import { counted, listed } from '../../protocol/words.ts';
import type { Job } from '../compute/job.ts';
import { recordedCaution } from '../dataset/dataset.ts';
import type { Edited } from '../features/edited.ts';
import { filledClasses, labelledPool, type Pool } from '../features/pool.ts';
import type { Workspace } from '../methods/workspace.ts';
import { FEWEST_ROWS, unlessVouchedFor, type LabelNoise } from '../signals/label-noise.ts';
import { FEWEST_CLASS_ROWS, predictabilityOf } from '../signals/predictability.ts';
import { labelNoiseSources } from '../signals/providers/parameters.ts';
import { signalOf, signalSources, withSignalSource } from '../signals/providers/providers.ts';
import type { Context } from '../signals/signal.ts';
import { evidenceWords, explainEvidence, unjudgedWarnings } from '../signals/weak-evidence.ts';

const MOST_CONFUSIONS = 20;

function unjudged({ dataset }: Edited, warnings: string[]): LabelAudit {
  const wrong = new Float32Array(dataset.sources.rowCount).fill(NaN);
  const nothing = { issues: [], noiseRate: null, confusions: [], wrong };
  return { evidence: 'none', predictability: null, ...nothing, warnings };
}

function obstacle(pool: Pool): string | undefined {
  if (filledClasses(pool) === 0) return 'no training row has one';
  if (filledClasses(pool) === 1) return 'there is only one class';
  const labelled = pool.target.labels.filter((label) => label !== UNLABELLED).length;
  if (labelled < FEWEST_ROWS) return `that takes at least ${FEWEST_ROWS} labelled rows`;
  return pool.target.members.filter(({ length }) => length >= FEWEST_CLASS_ROWS).length < 2
    ? `that takes two classes of at least ${FEWEST_CLASS_ROWS} rows`
    : undefined;
}

function confusionsOf(issues: LabelIssue[], labels: Int32Array): Confusion[] {
  const cells = new Map<string, Confusion>();
  for (const { row, suggested: actual } of issues) {
    const key = `${labels[row]} ${actual}`;
    const cell = cells.get(key) ?? { given: labels[row], actual, count: 0 };
    cell.count++;
    cells.set(key, cell);
  }
  return [...cells.values()].sort((a, b) => b.count - a.count).slice(0, MOST_CONFUSIONS);
}

/** Flags each label that is more likely wrong than right. `source` names what was predicted from. */
function findings(
  edited: Edited,
  pool: Pool,
  noise: LabelNoise,
  source: { name: string; remedy: string },
): LabelAudit {
  const { evidence, agreement, rival, rivalShare } = noise;
  const scores = unlessVouchedFor(noise.wrong, pool, edited.overlay.states);
  const predictability = predictabilityOf(
    pool,
    agreement,
    evidence === 'none' ? undefined : scores,
  );
  const audit = {
    ...unjudged(edited, explainEvidence(noise, predictability, source)),
    evidence,
    predictability,
  };
  if (evidence === 'none') return audit;

  const { issues, wrong, warnings } = audit;
  const isJudged = (label: number): boolean =>
    pool.target.members[label].length >= FEWEST_CLASS_ROWS;
  let [checked, expectedWrong] = [0, 0];
  pool.sourceRows.forEach((row, at) => {
    if (!isJudged(pool.target.labels[at])) return;
    const score = (wrong[row] = scores[at]);
    checked++;
    expectedWrong += score;
    if (score <= 0.5) return;
    issues.push({ row, score, suggested: rival[at], probability: score * rivalShare[at] });
  });
  issues.sort((a, b) => b.score - a.score);
  const tiny = pool.target.classNames.filter(
    (_, at) => pool.target.members[at].length > 0 && !isJudged(at),
  );
  if (tiny.length > 0) {
    warnings.push(
      `${counted(tiny.length, 'class has', 'classes have')} fewer than ${FEWEST_CLASS_ROWS} rows, too few to check their labels: ${listed(tiny)}.`,
    );
  }
  const confusions = confusionsOf(issues, edited.dataset.labels.ofRow);
  return { ...audit, noiseRate: expectedWrong / checked, confusions };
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
  const reason = obstacle(rows);
  if (reason && (probabilities || dynamics)) {
    const { name } = edited.dataset.sources;
    const given = dynamics ? 'a recorded run' : 'probabilities';
    throw new InputError(`${name}: ${given} cannot check the labels, since ${reason}.`);
  }
  if (reason) return unjudged(edited, [`The labels were not checked: ${reason}.`]);

  const context = { ...services, pool: labelledPool(rows), sources, seed, job };
  return withSignalSource(context, (given) => judged(edited, given));
}
