/**
 * Finds wrong sets of labels in two ways, from out-of-fold probabilities: single tags that are missing
 * or spurious, and whole sets that belong to another row.
 */
import type { SetPredictability, TagFault } from '../../../../protocol/audit/label-audit.ts';
import { classesAt, type LabelSets } from '../../../../protocol/dataset/tasks.ts';
import { counted, listed } from '../../../../protocol/words.ts';
import type { Matrix } from '../../../compute/matrix.ts';
import { sumOf } from '../../../compute/order.ts';
import { seedFor } from '../../../compute/random.ts';
import { countNames } from '../../../dataset/label-values.ts';
import { FEWEST_CLASS_ROWS } from '../../predictability.ts';
import type { Context } from '../../signal.ts';
import { evidenceOf } from '../evidence.ts';
import type { Judgement } from '../value-noise.ts';
import { labelLogits } from './label-logits.ts';
import { labelTable } from './label-table.ts';
import { predictedTags, toggledTags } from './suggest.ts';
import { judgeSwaps } from './swaps.ts';
import { faultChances, judgeTags, type TagModel } from './tags.ts';

/** Where fewer rows than this have no label, none is suggested to have none. */
const EMPTY_SHARE = 0.02;

function predictabilityOf(
  models: TagModel[],
  faults: TagFault[],
  counts: Int32Array,
  hasEvidence: boolean,
): SetPredictability {
  const tags = models.map(({ company: { label }, share, rates, averagePrecision }) => {
    const truly = (share - rates.spurious) / (1 - rates.missing - rates.spurious);
    return {
      label,
      rows: counts[label],
      averagePrecision,
      missingRate: hasEvidence ? rates.missing : null,
      spuriousRate: hasEvidence ? ((1 - truly) * rates.spurious) / share : null,
      missing: 0,
      spurious: 0,
    };
  });
  const byLabel = new Map(tags.map((tag) => [tag.label, tag]));
  for (const { label, fault } of faults) (byLabel.get(label) as (typeof tags)[number])[fault]++;
  return {
    task: 'multi-label',
    meanAveragePrecision: sumOf(tags.map((tag) => tag.averagePrecision)) / tags.length,
    chance: sumOf(models.map(({ share }) => share)) / tags.length,
    tags: tags.sort((a, b) => b.missing + b.spurious - a.missing - a.spurious || b.rows - a.rows),
  };
}

/** Null where the predictions are no better than chance. `own` are the curator's logits, by pool row. */
export async function checkSets(context: Context, own?: Matrix): Promise<Judgement | null> {
  const {
    pool: { size, target },
    compute,
    job,
    seed,
  } = context;
  const values = target.values as LabelSets;
  const counts = countNames(values);
  const isChecked = (label: number): boolean =>
    Math.min(counts[label], size - counts[label]) >= FEWEST_CLASS_ROWS;
  const checked = [...counts.keys()].filter(isChecked);
  if (checked.length === 0) return null;
  const table = labelTable(values, own ?? (await labelLogits(context)));
  // A model that never saw a label's only row gives it less there than anywhere, as if it were swapped.
  const known = { ...values, sets: values.sets.map((set) => set.filter(isChecked)) };
  const swaps = await compute.run(
    judgeSwaps,
    { table, values: known, seed: seedFor(seed, 'swaps') },
    job,
  );
  if (!swaps.beatsChance) return null;
  // Swapped sets are set aside before single tags are counted. If they are only rows with one wrong
  // tag, both ways see the same errors, and their chances do not add.
  const aside = swaps.areWhole ? swaps.likely : new Float32Array(size);
  const { models, ...single } = await judgeTags(context, table, checked, aside);
  const wrong = aside.map((chance, row) =>
    Math.max(swaps.likely[row], chance + (1 - chance) * single.wrong[row]),
  );
  const suspicion = swaps.feared.map((chance, row) => Math.max(chance, wrong[row]));
  const judges = models.map((model) => ({
    label: model.company.label,
    share: model.share,
    chanceOf: faultChances(table, model),
  }));
  const habits = {
    swappedShare: swaps.likely.reduce((sum, chance) => sum + chance, 0) / size,
    mayBeEmpty: table.counts.filter((count) => count === 0).length >= EMPTY_SHARE * size,
  };
  const [sets, ofRow] = [[...values.sets], Int32Array.from(values.ofRow)];
  const [tags, rivalShare]: [Record<number, TagFault[]>, Float32Array] = [
    {},
    new Float32Array(size),
  ];
  wrong.forEach((chance, row) => {
    if (chance <= 0.5) return;
    const found = (swaps.areWhole ? aside[row] < chance / 2 : single.wrong[row] > 0.5)
      ? toggledTags(table, judges, row, chance)
      : predictedTags(table, judges, row, chance, habits);
    const set = new Set(classesAt(values, row));
    for (const { label } of found.tags) if (!set.delete(label)) set.add(label);
    ofRow[row] = sets.push([...set].sort((a, b) => a - b)) - 1;
    [tags[row], rivalShare[row]] = [found.tags, found.share];
  });

  const faults = Object.values(tags).flat();
  const weighed = evidenceOf(swaps.power, { wrong, suspicion });
  const rare = values.names.filter(
    (_, label) => counts[label] > 0 && counts[label] < FEWEST_CLASS_ROWS,
  );
  const passedOver = `${counted(rare.length, 'label has', 'labels have')} fewer than ${FEWEST_CLASS_ROWS} rows, too few to check: ${listed(rare)}.`;
  return {
    ...weighed,
    wrong,
    suspicion,
    rivalShare,
    losses: swaps.losses,
    suggested: { ...values, sets, ofRow },
    tags,
    predictability: predictabilityOf(models, faults, counts, weighed.evidence !== 'none'),
    warnings: rare.length > 0 ? [passedOver] : [],
  };
}
