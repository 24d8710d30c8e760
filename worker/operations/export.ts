/** Writing a result that has been shown. */

import { z } from 'zod';
import { auditFormats } from '../../protocol/audit/audit.ts';
import type { Written } from '../../protocol/calls/call-parts.ts';
import { labelFormats } from '../../protocol/dataset/edits.ts';
import { UsageError } from '../../protocol/errors.ts';
import { measureName } from '../../protocol/experiment/experiment.ts';
import { describeUnfinished } from '../../protocol/experiment/words.ts';
import {
  exportContents,
  exportFormats,
  exportSides,
  reportFormats,
  spelled,
} from '../../protocol/exports.ts';
import {
  packedExperiment,
  packedPseudoLabels,
  unpackPseudoLabels,
  unpackTrial,
} from '../../protocol/project/packed.ts';
import { exportOptions } from '../../protocol/recipe.ts';
import { scheduleFormats } from '../../protocol/schedule/schedule.ts';
import type { Destination } from '../export/files/write-file.ts';
import type { KeptResult } from '../results.ts';
import type { Session } from '../session.ts';
import { writer, type Call } from './operation.ts';
import { selectionOperations } from './selection.ts';

const choice = {
  format: z.string(),
  /** For a selection. The default is its kept indices. */
  side: z.enum(exportSides).optional(),
  content: z.enum(exportContents).optional(),
  ...exportOptions,
  /** For an experiment's HTML report. */
  measure: measureName.optional(),
  within: z.number().optional(),
  /** For an experiment's CSV or JSON. */
  verdicts: z.boolean().optional(),
};
type Choice = z.infer<z.ZodObject<typeof choice>>;

const named = z.union([z.string(), packedExperiment, packedPseudoLabels]);

function among<Format extends string>(formats: readonly Format[], format: string): Format {
  if (formats.includes(format as Format)) return format as Format;
  throw new UsageError(
    `This result cannot be written as ${spelled([format])}. Use one of ${spelled(formats)}.`,
  );
}

function resultOf(
  result: z.infer<typeof named>,
  { results, summary: { rowCount } }: Session,
): KeptResult | undefined {
  if (typeof result === 'string') return results.find(result);
  if ('proposals' in result)
    return { kind: 'pseudo-labels', pseudo: unpackPseudoLabels(result, rowCount) };
  const trials = result.trials.map((trial) => unpackTrial(trial, rowCount));
  return { kind: 'experiment', experiment: { ...result, trials } };
}

async function writeExperiment(
  { experiment, network }: KeptResult<'experiment'>,
  { format, ...options }: Choice,
  target: Destination,
  { session, job }: Call,
): Promise<void> {
  if (format === 'safetensors') {
    if (!network) throw new UsageError('There is no network to export. Compress it again.');
    return (await import('../export/model.ts')).writeModel(network, target, job);
  }
  if (experiment.trials.length === 0)
    throw new UsageError('No trial has ended, so there is nothing to export.');
  const { reportText } = await import('../export/report/report.ts');
  return session.write(target, reportText(experiment, among(reportFormats, format), options), job);
}

export async function writeResult(
  result: KeptResult | undefined,
  asked: Choice,
  path: Destination,
  call: Call,
): Promise<Written> {
  const [{ session, job }, { format, side = 'kept', content = 'indices' }] = [call, asked];
  switch (result?.kind) {
    case undefined:
      throw new UsageError('That result is no longer held. Run it again, then export.');
    case 'selection':
      return selectionOperations.export.run(
        {
          run: result.run,
          result: result.id,
          side,
          content,
          format: among(exportFormats, format),
          formulas: asked.formulas,
          labelHistory: asked.labelHistory,
          path,
        },
        call,
      );
    case 'schedule': {
      const { writeSchedule } = await import('../export/schedule.ts');
      await writeSchedule(result, among(scheduleFormats, format), path, job);
      return { warnings: result.schedule.warnings };
    }
    case 'audit': {
      const { auditText } = await import('../export/audit.ts');
      const text = auditText(
        result.audit,
        result.classNames,
        among(auditFormats, format),
        session.summary.name,
        session.summary.task,
      );
      await session.write(path, text, job);
      return { warnings: [] };
    }
    case 'pseudo-labels': {
      const { writeLabels } = await import('../export/labels/labels.ts');
      const labels = { format: among(labelFormats, format), pseudo: result.pseudo };
      return { warnings: await writeLabels(session.workspace, labels, path, job) };
    }
    case 'experiment':
      await writeExperiment(result, asked, path, call);
      return { warnings: [describeUnfinished(result.experiment) ?? []].flat() };
  }
}

export const exportOperations = {
  /** Writes exactly the result with that id, or one that a project has kept. */
  exportResult: writer(
    { result: named, ...choice },
    (request, target, call) =>
      writeResult(resultOf(request.result, call.session), request, target, call),
    ({ result }, { session }) => resultOf(result, session)?.kind === 'pseudo-labels',
  ),
};
