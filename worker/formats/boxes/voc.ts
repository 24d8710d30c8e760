/** One picture's Pascal VOC annotation. The parser loads no DTD and expands no entity of one. */
import { parseXml, XmlElement, XmlError } from '@rgrove/parse-xml';
import { InputError } from '../../../protocol/errors.ts';
import { quoted } from '../../../protocol/words.ts';
import { detached } from '../text.ts';
import { coordinateOf } from './lines.ts';

/** From one index of the text up to another. */
type Span = [start: number, end: number];

export interface VocObject {
  name: string;
  /** Left, top, right and bottom, in pixels from the picture's corner. */
  edges: number[];
  span: Span;
  nameSpan: Span;
}

export interface VocAnnotation {
  filename: string;
  /** 0 where the file does not say. */
  width: number;
  height: number;
  /** Without the `part`s inside them, such as a person's hands. */
  objects: VocObject[];
}

function childrenOf(parent: XmlElement | undefined, name: string): XmlElement[] {
  return (parent?.children ?? []).filter(
    (child): child is XmlElement =>
      child instanceof XmlElement && child.name.toLowerCase() === name,
  );
}

function textOf(parent: XmlElement | undefined, name: string): string {
  return detached(childrenOf(parent, name).at(0)?.text.trim() ?? '');
}

function rootOf(file: string, text: string): XmlElement {
  if (text.trim() === '') throw new InputError(`${file}: the file is empty.`);
  try {
    return parseXml(text, { includeOffsets: true }).root as XmlElement;
  } catch (error) {
    if (error instanceof RangeError) throw new InputError(`${file}: the XML is nested too deeply.`);
    if (!(error instanceof XmlError)) throw error;
    const cause = error.message.replace(/ \(line \d+, column \d+\)[^]*/, '');
    throw new InputError(`${file}, line ${error.line}: the XML is not well formed. ${cause}.`);
  }
}

export function parseVoc(file: string, text: string): VocAnnotation {
  const root = rootOf(file, text);
  const fault = ({ start }: XmlElement, cause: string): InputError =>
    new InputError(`${file}, line ${text.slice(0, start).split('\n').length}: ${cause}.`);
  if (root.name.toLowerCase() !== 'annotation')
    throw fault(root, `Pascal VOC begins with <annotation>, not <${root.name}>`);

  const objects = childrenOf(root, 'object').map((object): VocObject => {
    const [[named], [box]] = [childrenOf(object, 'name'), childrenOf(object, 'bndbox')];
    const name = textOf(object, 'name').normalize();
    if (name === '') throw fault(object, 'an <object> has no <name>');
    if (!box) throw fault(object, `the object ${quoted(name)} has no <bndbox>`);
    const [left, top, right, bottom] = ['xmin', 'ymin', 'xmax', 'ymax'].map((key) => {
      const [[element], value] = [childrenOf(box, key), coordinateOf(textOf(box, key))];
      if (!element) throw fault(box, `a <bndbox> has no <${key}>`);
      if (!Number.isNaN(value)) return value;
      throw fault(element, `<${key}> holds ${quoted(element.text.trim())}, which is not a number`);
    });
    return {
      name,
      // VOC counts pixels from 1, and a box includes its last one.
      edges: [left - 1, top - 1, right, bottom],
      span: [object.start, object.end],
      nameSpan: [text.indexOf('>', named.start) + 1, text.lastIndexOf('<', named.end - 1)],
    };
  });
  const [width, height] = ['width', 'height'].map((key) =>
    Math.max(0, coordinateOf(textOf(childrenOf(root, 'size')[0], key)) || 0),
  );
  return { filename: textOf(root, 'filename'), width, height, objects };
}

/** Beyond ASCII too where the file's encoding may lack the letter. */
function escaped(name: string, isUnicode: boolean): string {
  const named: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };
  return name
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' ')
    .replace(
      isUnicode ? /[&<>]/g : /[&<>]|[^ -~]/gu,
      (letter) => named[letter] ?? `&#${letter.codePointAt(0)};`,
    );
}

/** The text with each object under its new name, or gone where that is null. All else stays. */
export function editVoc(
  text: string,
  objects: VocObject[],
  names: (string | null)[],
  isUnicode: boolean,
): string {
  return objects.reduceRight((edited, { name, span, nameSpan }, at) => {
    const wanted = names[at];
    if (wanted === name) return edited;
    return wanted === null
      ? edited.slice(0, span[0]).trimEnd() + edited.slice(span[1])
      : edited.slice(0, nameSpan[0]) + escaped(wanted, isUnicode) + edited.slice(nameSpan[1]);
  }, text);
}
