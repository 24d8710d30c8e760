/** Tells the layouts' files by the start of their text, without loading a parser. */
import { coordinateOf, linesOf } from './lines.ts';
import { wordsOf } from './yolo-labels.ts';

/** Only the first of its lists may show, so a file of captions passes too. */
export function isCoco(head: string): boolean {
  return (
    /^\W*\{/.test(head.replace(/^(\/\/|```).*/gm, '')) &&
    /"(images|annotations|categories)"\s*:\s*\[\s*[{\]]/.test(head) &&
    /"(file_?name|coco_url|image_id|supercategory|categories)"\s*:/.test(head)
  );
}

export function isVoc(text: string): boolean {
  return /<annotation[\s>]/i.test(text) && /<(bndbox|size)[\s>]/i.test(text);
}

/** Whether the first line is a class and then shares of a picture, as no caption's is. */
export function isYolo(text: string): boolean {
  const [label, ...values] = wordsOf(linesOf(text.trim())[0] ?? '').map(coordinateOf);
  const shares = values.slice(0, 4).filter((value) => value > -0.5 && value < 1.5);
  return Number.isInteger(label) && shares.length === 4 && !values.some(Number.isNaN);
}
