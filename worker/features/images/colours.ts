import type { Plane } from './planes.ts';

const LIGHT_LEVELS = 4;
const HUE_LEVELS = 5;
export const COLOUR_BINS = LIGHT_LEVELS * HUE_LEVELS * HUE_LEVELS;

/** Photographs are mostly near grey, so the levels lie closer there. */
function hueLevel(difference: number): number {
  return ((HUE_LEVELS - 1) / 2) * (1 + (1.2 * difference) / (Math.abs(difference) + 0.2));
}

/**
 * Square roots of the shares of each colour, into zeroed `into`. A pixel is spread over the eight
 * bins around it, so that a slight change of colour is a slight change here.
 */
export function colourHistogram(light: Plane, red: Plane, blue: Plane, into: Float32Array): void {
  const count = light.values.length;
  for (let at = 0; at < count; at++) {
    const lightness = light.values[at] * (LIGHT_LEVELS - 1);
    const redness = hueLevel(red.values[at]);
    const blueness = hueLevel(blue.values[at]);
    const lightBin = Math.min(lightness | 0, LIGHT_LEVELS - 2);
    const redBin = Math.min(redness | 0, HUE_LEVELS - 2);
    const blueBin = Math.min(blueness | 0, HUE_LEVELS - 2);
    for (let l = lightBin; l <= lightBin + 1; l++) {
      for (let r = redBin; r <= redBin + 1; r++) {
        const share = (1 - Math.abs(lightness - l)) * (1 - Math.abs(redness - r));
        const bin = (l * HUE_LEVELS + r) * HUE_LEVELS + blueBin;
        into[bin] += share * (1 - (blueness - blueBin));
        into[bin + 1] += share * (blueness - blueBin);
      }
    }
  }
  // The offset keeps the root's steep start from magnifying a few stray pixels.
  for (let bin = 0; bin < into.length; bin++) {
    into[bin] = Math.sqrt(into[bin] / count + 1e-3) - Math.sqrt(1e-3);
  }
}
