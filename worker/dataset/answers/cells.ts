import { textOf, type Value } from '../../formats/records/value.ts';

/** What is wrong with one answer, as a sentence without its start. The reader adds the place. */
export class AnswerFault extends Error {
  /** The position of an earlier answer that this one contradicts. */
  readonly earlier: number | undefined;

  constructor(cause: string, earlier?: number) {
    super(cause);
    this.earlier = earlier;
  }
}

export const BOXES_ARE_NO_ANSWERS =
  'Winnow does not read drawn boxes back from a queue: export them as COCO, YOLO or Pascal VOC, and open that.';

/** Empty for a missing value. */
export function answerText(value: Value | undefined): string {
  if (value === undefined || value === null || Number.isNaN(value)) return '';
  return textOf(value).trim().normalize();
}

/** Without the apostrophe that an exported CSV puts before what would be a formula. */
export function unguarded(text: string): string {
  return text.replace(/^'(?=\s*[=+\-@])/, '');
}
