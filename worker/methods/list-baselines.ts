import { ccs } from './ccs/ccs.ts';
import { d2 } from './d2/d2.ts';
import { facilityLocation } from './facility-location/facility-location.ts';
import { herding } from './herding/herding.ts';
import { kcenter } from './kcenter/kcenter.ts';
import { kmeans } from './kmeans/kmeans.ts';
import type { Method } from './method.ts';
import { moderate } from './moderate/moderate.ts';

export const baselinesMethods: Method[] = [
  facilityLocation,
  kmeans,
  herding,
  kcenter,
  moderate,
  ccs,
  d2,
];
