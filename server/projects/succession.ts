/** What becomes of a project's work when its data is read again. */
import { isDeepStrictEqual } from 'node:util';
import { NO_HISTORY } from '../../protocol/dataset/edits.ts';
import { InputError } from '../../protocol/errors.ts';
import { holdsWork, type Contents } from './contents.ts';
import { follow, isOtherData, type Followed, type Found, type Matcher } from './follow.ts';

/** Whether every earlier row could still have its number. Held-out rows follow the training rows. */
function hasRoomForRows({ rows }: Found, now: Found): boolean {
  const allTrain = rows.validation + rows.test === 0;
  return allTrain ? now.rows.train >= rows.train : isDeepStrictEqual(rows, now.rows);
}

/**
 * A project goes on if its rows are the same, if it has keys to find them by, or if it holds no work.
 * Otherwise a new one
 * begins, which is blank unless the curator has asked for work to be `carried` into it.
 */
export async function successor(
  name: string,
  found: Found,
  before: Contents | undefined,
  carried: Contents | undefined,
  matchRows: Matcher,
): Promise<Followed & { goesOn: boolean }> {
  if (before && (before.keys || !holdsWork(before) || !isOtherData(before, found)))
    return { ...(await follow(name, before, found, matchRows)), goesOn: true };
  if (before?.history.applied) {
    throw new InputError(
      `${name}: read this way it has other rows, so your edits would not fit. Undo them first.`,
    );
  }
  if (carried && !carried.keys && !hasRoomForRows(carried, found)) {
    throw new InputError(
      `${name}: it has lost rows, or its held-out rows have moved, so your edits would not fit.`,
    );
  }
  const blank = { history: NO_HISTORY, runs: [], comparisons: [], view: {}, ...found };
  return {
    ...(carried ? await follow(name, carried, found, matchRows) : { contents: blank, notes: [] }),
    goesOn: false,
  };
}
