/** What is asked of every dataset, before any reader of boxes is loaded. */
import type { Given } from '../sources/given.ts';

export const JSON_NAME = /\.json(\.gz)?$/i;
const ANNOTATION_NAME = /\.(xml|txt|ya?ml|json(\.gz)?)$/i;
const PICTURE_NAME = /\.(jpe?g|png|bmp|tiff?|webp)$/i;

/** By the first of its text, in which only the first of its lists may show. */
export function beginsAsCoco(head: string): boolean {
  return (
    /^\W*\{/.test(head) &&
    /"(images|annotations|categories)"\s*:\s*\[\s*[{\]]/.test(head) &&
    /"(file_?name|coco_url|image_id|supercategory|categories)"\s*:/.test(head)
  );
}

/** Whether a file that was given by itself may be the annotations of a whole dataset. */
export function mayDescribeBoxes({ path, source, folder }: Given): boolean {
  if (folder || !source) return false;
  if (/\.ya?ml$/i.test(path)) return true;
  return JSON_NAME.test(path) && beginsAsCoco(source.head.toString().replaceAll('\0', ''));
}

export function hasAnnotationName({ name }: { name: string }): boolean {
  return ANNOTATION_NAME.test(name);
}

export function mayHoldBoxes(given: Given[]): boolean {
  const has = (pattern: RegExp): boolean =>
    given.some(({ path, folder }) =>
      folder ? folder.files.some(({ name }) => pattern.test(name)) : pattern.test(path),
    );
  const hasFolder = given.some(({ folder }) => folder);
  return given.some(mayDescribeBoxes) || (has(ANNOTATION_NAME) && (hasFolder || has(PICTURE_NAME)));
}
