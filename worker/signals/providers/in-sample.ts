/** The proxy's surest verdicts are the witnesses to a model that has trained on the labels it judges. */
export const SURELY_WRONG = 0.9;
export const FEWEST_WITNESSES = 5;

export function inSampleWarning(file: string, outputs: string): string {
  return `${file}: it agrees with the labels so well that its model may have trained on these rows, which hides wrong labels. Use out-of-sample ${outputs}, such as from cross-validation.`;
}
