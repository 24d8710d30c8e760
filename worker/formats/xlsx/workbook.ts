import { InputError } from '../../../protocol/errors.ts';
import type { ByteSource } from '../source.ts';
import { firstNameIn, isZip, withZip, type Zip } from '../zip.ts';

const WORKBOOK = 'xl/workbook.xml';
const RELATIONS = 'xl/_rels/workbook.xml.rels';

/** A part is parsed as one string, and V8 has none of 512 MiB. */
const LARGEST_PART_MB = 500;

const entities: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

export interface Sheet {
  name: string;
  /** Its place among the tabs, from 1. */
  number: number;
  hidden: boolean;
  /** The zip entry that holds its cells. */
  part: string;
}

export interface Workbook {
  /** Worksheets only, without chart sheets. */
  sheets: Sheet[];
  /** The parts that every sheet needs, by name. */
  shared: Record<string, Buffer>;
  read(part: string): Promise<Buffer>;
}

export async function isXlsx(source: ByteSource): Promise<boolean> {
  if (!isZip(source)) return false;
  const likely =
    /^xl[st][xm]$/.test(source.extension) ||
    /^(\[Content_Types\]|_rels|docProps|customXml|xl[/\\])/.test(firstNameIn(source));
  return likely && withZip(source, ({ entries }) => entries.some(({ name }) => name === WORKBOOK));
}

export async function openWorkbook(file: string, { entries }: Zip): Promise<Workbook> {
  const byName = new Map(entries.map((entry) => [entry.name, entry]));
  const read = async (part: string): Promise<Buffer> => {
    const entry = byName.get(part);
    if (!entry) throw damagedWorkbook(file, `its part ${part} is missing`);
    if (entry.size <= LARGEST_PART_MB * 1e6) return entry.read();
    throw new InputError(
      `${file}: ${part} unpacks to over ${LARGEST_PART_MB} MB, the limit for a workbook. ` +
        'Save the sheet as CSV.',
    );
  };

  const shared = { [WORKBOOK]: await read(WORKBOOK), [RELATIONS]: await read(RELATIONS) };
  const worksheets = new Map<string | undefined, string>();
  const rest: Record<string, Buffer> = {};
  for (const { Id, Type = '', Target = '' } of tagsIn(shared[RELATIONS], 'Relationship')) {
    const part = Target.startsWith('/') ? Target.slice(1) : `xl/${Target}`;
    if (Type.endsWith('/worksheet')) worksheets.set(Id, part);
    if (/\/(styles|sharedStrings)$/.test(Type) && byName.has(part)) rest[part] ??= await read(part);
  }
  const sheets = tagsIn(shared[WORKBOOK], 'sheet').flatMap(({ name = '', id, state }, index) => {
    const part = worksheets.get(id);
    const hidden = state !== undefined && state !== 'visible';
    return part === undefined ? [] : [{ name, number: index + 1, hidden, part }];
  });
  return { sheets, shared: { ...rest, ...shared }, read };
}

export function damagedWorkbook(file: string, cause: string): InputError {
  return new InputError(`${file}: the workbook is damaged: ${cause}. Save it again, or as CSV.`);
}

/** The attributes of each such tag, without their namespace prefixes. */
function tagsIn(xml: Buffer, tag: string): Partial<Record<string, string>>[] {
  const tags = xml.toString().matchAll(new RegExp(`<(?:\\w+:)?${tag}\\s([^<]*)`, 'g'));
  return [...tags].map(([, attributes]) => {
    const pairs = attributes.matchAll(/\b(\w+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g);
    return Object.fromEntries([...pairs].map(([, key, a, b]) => [key, unescaped(a ?? b)]));
  });
}

function unescaped(text: string): string {
  return text.replace(
    /&(?:#(\d{1,6}|x[\da-fA-F]{1,5})|(amp|lt|gt|quot|apos));/g,
    (_, code, name) => (code ? String.fromCodePoint(Number(`0${code}`)) : entities[name]),
  );
}
