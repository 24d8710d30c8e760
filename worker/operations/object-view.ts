/** Which operations a detection dataset's object view serves. */
import { UsageError } from '../../protocol/errors.ts';

/** Looking at boxes, checking them and editing them. Any other result would be of crops alone. */
const SERVED = new Set([
  'summary',
  'layout',
  'rows',
  'neighbours',
  'columns',
  'filter',
  'exportMatrix',
  'audit',
  'edit',
  'exportResult',
  'exportAudit',
  'dynamics',
  'rowDynamics',
  'offeredSteps',
]);

export function requireServed(operation: string): void {
  if (SERVED.has(operation)) return;
  throw new UsageError(
    `The object view is for checking and editing boxes, and has no ${operation}. A detector is trained on whole pictures, so select, compare and export those: your edits to boxes hold there.`,
  );
}
