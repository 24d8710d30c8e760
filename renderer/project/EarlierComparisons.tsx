export function EarlierComparisons(): null {
  return null;
}
