import type { ScoreColumn } from '../../../protocol/dataset/dataset.ts';
import { InputError } from '../../../protocol/errors.ts';
import { quoted } from '../../../protocol/words.ts';
import { positions, sortedBy } from '../../compute/order.ts';
import { isLabelled } from '../../features/pool.ts';
import {
  computedScores,
  difficulty,
  doubtedPercent,
  lowerIsHarder,
  scoreForTask,
} from '../../signals/difficulty.ts';
import type { Difficulty } from '../../signals/difficulty.ts';
import type { Context } from '../../signals/signal.ts';
import { worded } from '../reasons.ts';
import { clustersOf } from './clusters.ts';

const LEAST_HARDNESS = 1e-6;

export const scoreChoices = ['auto', ...computedScores, 'centre'];

/** How hard each row is, and the groups that share the budget: classes, or else clusters. */
export interface Hardness extends Difficulty {
  /** From nearly 0 at the easiest row to 1 at the hardest. */
  scaled: Float32Array;
  labelled: boolean;
  /** What a group is called: a class, the task's stratum, or a cluster. */
  groupNoun: string;
  /** The percent of rows whose label trailed another class in training; 0 with no training. */
  doubted: number;
  groupOf: Int32Array;
  groupNames: string[];
}

interface Settings {
  score: string;
  harder: string;
  clusters: number | null;
  dynamics: string;
}

/** A constant score becomes 1, and so does a missing one. */
export function scaleHardness(values: Float32Array, higherIsHarder: boolean): Float32Array {
  const rising = higherIsHarder ? values : values.map((value) => -value);
  const known = rising.filter(Number.isFinite);
  const least = known.reduce((a, b) => Math.min(a, b), Infinity);
  const range = known.reduce((a, b) => Math.max(a, b), -Infinity) - least;
  return rising.map((value) =>
    range > 0 && !Number.isNaN(value)
      ? Math.min(1, Math.max(LEAST_HARDNESS, (value - least) / range))
      : 1,
  );
}

function centreDifficulty(distances: Float32Array): Difficulty {
  const score: ScoreColumn = {
    name: 'Distance to cluster centre',
    help: "How far the row's direction is from the nearest k-means centre. Higher is harder.",
    values: distances,
  };
  const ranking = sortedBy(positions(distances.length), distances).reverse();
  return { ranking, score, diagnostics: [], warnings: [] };
}

export async function hardnessOf(context: Context, settings: Settings): Promise<Hardness> {
  const { pool } = context;
  const labelled = isLabelled(pool);
  const isColumn = pool.scores.has(settings.score);
  const hasModel = labelled || Boolean(settings.dynamics);
  const usual = hasModel ? 'aum' : 'centre';
  const name = settings.score === 'auto' && !isColumn ? usual : settings.score;
  const trained = isColumn ? undefined : computedScores.find((each) => each === name);
  if (trained && !hasModel) {
    throw new InputError(
      `The score ${quoted(name)} needs ${pool.target.values ? 'labels that differ' : 'labels of two classes or more'}, or a recorded run. Use centre, or a column of your own.`,
    );
  }

  const higherIsHarder = isColumn
    ? settings.harder === 'higher'
    : !lowerIsHarder(trained ? scoreForTask(context, trained) : name);
  const found =
    name === 'centre' && !isColumn
      ? centreDifficulty((await clustersOf(context, settings.clusters)).distances)
      : await difficulty(context, name, higherIsHarder);
  const scaled = scaleHardness(found.filled ?? found.score.values, higherIsHarder);
  const scored = {
    ...found,
    scaled,
    labelled,
    groupNoun: labelled ? worded(pool, 'class') : 'cluster',
    doubted: labelled ? doubtedPercent(found, found.ranking) : 0,
  };
  if (labelled)
    return { ...scored, groupOf: pool.target.labels, groupNames: pool.target.classNames };

  const { count, ofRow } = await clustersOf(context, settings.clusters);
  const groupNames = Array.from({ length: count }, (_, cluster) => `Cluster ${cluster + 1}`);
  return { ...scored, groupOf: ofRow, groupNames };
}
