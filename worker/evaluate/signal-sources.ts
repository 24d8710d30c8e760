/** Which entrants of a comparison take signals from the curator's own model, and what that means. */
import { rulesOfEntrant } from '../../protocol/experiment/entrants.ts';
import { ALL_ROWS, type Entrant } from '../../protocol/experiment/experiment.ts';
import type { ComparisonRequest } from '../../protocol/experiment/requests.ts';
import type { MethodInfo } from '../../protocol/methods/method.ts';
import type { ParameterValues, SignalKind } from '../../protocol/methods/parameters.ts';
import type { Run } from '../../protocol/methods/results.ts';
import { activeSteps } from '../../protocol/steps/steps.ts';
import { counted, formatCount } from '../../protocol/words.ts';
import type { Pool } from '../features/pool.ts';
import { configure } from '../methods/registry.ts';
import { describeSource, shortfallOf, signalSources } from '../signals/providers/providers.ts';
import { recordedRuns } from '../signals/recorded/pool-run.ts';
import { openRecording } from '../signals/recorded/recording.ts';
import type { Context, Source } from '../signals/signal.ts';
import { configureStep } from '../steps/registry.ts';

type Reading = Pick<Context, 'dataset' | 'pool' | 'job'>;

function ownSources(run: Run, { scores }: Pool): [SignalKind, Source][] {
  const { method, parameters } = configure('subset', run);
  const steps = activeSteps(run.steps).map(configureStep);
  // A column of the curator's, or SES's centres, take the place of any model's difficulty.
  const needsNoModel = scores.has(String(parameters.score)) || parameters.score === 'centre';
  const users: [Pick<MethodInfo, 'parameters'>, ParameterValues][] = [
    ...steps.map((each): [typeof each.step, ParameterValues] => [each.step, each.parameters]),
    [method, needsNoModel ? {} : parameters],
  ];
  const all = users.flatMap(([user, values]) => Object.entries(signalSources(user, values)));
  return (all as [SignalKind, Source][]).filter(
    ([, { path, isSecondary }]) => path && !isSecondary,
  );
}

async function recordingWarnings(
  context: Reading,
  path: string,
  heldOut: Pool | undefined,
  isCorrupted: boolean,
): Promise<string[]> {
  const { name, runs, warnings } = await openRecording(context, path);
  const { sources, splitOfRow } = context.dataset;
  const hasThem =
    heldOut?.size &&
    (runs[0].rowCount === sources.rowCount || splitOfRow[heldOut.sourceRows[0]] === 0);
  const held = hasThem ? (await recordedRuns({ ...context, pool: heldOut }, path)).runs : [];
  const seen = held[0]?.isLogged.filter((_, row) =>
    held.some(({ isLogged }) => isLogged[row]),
  ).length;
  return [
    ...warnings,
    ...(seen
      ? [
          `${name} has ${formatCount(seen)} of the ${counted(heldOut?.size ?? 0, 'held-out row')}. If its model trained on them, the methods that use it know something of those rows, and may score too well. To rule that out, give a test split that the model never trained on.`,
        ]
      : []),
    ...(isCorrupted
      ? [
          `${name}: its model was trained before the labels were corrupted, so it finds them more easily than it would real wrong labels.`,
        ]
      : []),
  ];
}

/** Sets their `signalSource`, and gives warnings. A recording of other data is refused here, at once. */
export async function nameSignalSources(
  context: Reading,
  entrants: Entrant[],
  request: ComparisonRequest,
  heldOut: Pool | undefined,
): Promise<string[]> {
  const [recordings, warnings] = [new Set<string>(), [] as string[]];
  for (const entrant of entrants.filter(
    ({ id, subset }) => id !== ALL_ROWS && subset === undefined,
  )) {
    const phrases = new Set<string>();
    for (const [kind, source] of ownSources(rulesOfEntrant(entrant, request), context.pool)) {
      const shortfall = await shortfallOf(context, kind, source);
      if (shortfall) {
        warnings.push(`${entrant.title}: ${shortfall}`);
        continue;
      }
      phrases.add(await describeSource(context, kind, source));
      if (source.isRecording) recordings.add(source.path);
    }
    if (phrases.size > 0) entrant.signalSource = [...phrases].join(' and ');
  }
  for (const path of recordings)
    warnings.push(...(await recordingWarnings(context, path, heldOut, Boolean(request.corrupt))));
  return warnings;
}
