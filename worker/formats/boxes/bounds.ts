/** Left, top, right and bottom of the points x, y, x, y…; zeros for none. A last odd value is no point. */
export function boundsOf(points: number[]): number[] {
  if (points.length < 2) return [0, 0, 0, 0];
  const bounds = [Infinity, Infinity, -Infinity, -Infinity];
  for (let at = 0; at < points.length - (points.length % 2); at++) {
    bounds[at % 2] = Math.min(bounds[at % 2], points[at]);
    bounds[2 + (at % 2)] = Math.max(bounds[2 + (at % 2)], points[at]);
  }
  return bounds;
}
