/** Tells the layouts' files by the start of their text, without loading a parser. */
import { coordinateOf, linesOf } from './lines.ts';
import { wordsOf } from './yolo-labels.ts';

const JSON_TOKEN = /"(?:[^"\\]|\\.)*"?|[{}[\]]/g;
const COCO_LIST = /"(images|annotations|categories)"\s*:\s*\[\s*[{\]]/y;

/** Whether the outermost object has one of COCO's lists. The records of a table may have their like. */
function hasOwnList(text: string): boolean {
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(JSON_TOKEN)) {
    COCO_LIST.lastIndex = index;
    if (!token.startsWith('"')) depth += '{['.includes(token) ? 1 : -1;
    else if (depth === 1 && COCO_LIST.test(text)) return true;
    if (depth === 0) break;
  }
  return false;
}

/** Only the first of its lists may show, so a file of captions passes too. */
export function isCoco(head: string): boolean {
  const text = head.replace(/^(\/\/|```).*/gm, '');
  return (
    /^[\s\ufffd]*\{/.test(text) &&
    /"(file_?name|coco_url|image_id|supercategory|categories)"\s*:/.test(text) &&
    hasOwnList(text)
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
