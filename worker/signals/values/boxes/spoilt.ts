/**
 * When wrong boxes spoil a picture. It goes by their share, since almost any picture with fifty
 * boxes has a wrong one, and still teaches more than it misleads.
 */

const LEAST_TOLERATED = 0.1;
const NEGLIGIBLE_CHANCE = 1e-4;

/** Where more of all boxes are wrong, only the pictures that are worse than usual are spoilt. */
export function toleratedShare(wrong: Float32Array): number {
  return Math.max(LEAST_TOLERATED, wrong.reduce((sum, own) => sum + own, 0) / wrong.length);
}

/** The chance that over `tolerated` of the boxes are wrong, if each is so by its own chance. */
export function chanceOfSpoilt(chances: Float32Array, tolerated: number): number {
  // The chance of each count that is tolerated, among the boxes so far.
  const ofCount = new Float64Array(Math.floor(tolerated * chances.length + 1e-9) + 1);
  ofCount[0] = 1;
  for (const chance of chances) {
    for (let count = ofCount.length - 1; count > 0; count--)
      ofCount[count] += chance * (ofCount[count - 1] - ofCount[count]);
    ofCount[0] *= 1 - chance;
  }
  const spoilt = 1 - ofCount.reduce((sum, own) => sum + own);
  return spoilt < NEGLIGIBLE_CHANCE ? 0 : spoilt;
}
