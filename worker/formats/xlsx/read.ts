import { InputError } from '../../../protocol/errors.ts';
import { counted, listed, quoted } from '../../../protocol/words.ts';
import type { ByteSource } from '../source.ts';
import type { ReadOptions, Table } from '../table.ts';
import { withZip } from '../zip.ts';
import { readCells } from './cells.ts';
import { tableIn } from './grid.ts';
import { surveySheet, type SheetSurvey } from './survey.ts';
import { openWorkbook, type Sheet, type Workbook } from './workbook.ts';

/** A single column of up to this many cells is taken for a cover note, if a table follows. */
const LONGEST_NOTE = 10;

interface OpenSheet extends Sheet {
  xml: Buffer;
  survey: SheetSurvey;
  /** The file and the sheet, for messages. */
  place: string;
}

/** Reads `options.sheet`, or else the first sheet that holds data. */
export function readXlsx(source: ByteSource, options: ReadOptions): Promise<Table> {
  const { file } = source;
  return withZip(source, async (zip) => {
    const workbook = await openWorkbook(file, zip);
    const { name, number, part, xml, survey, place } = await chooseSheet(workbook, file, options);
    const cellCount = survey.filledRows * survey.filledColumns;
    const cells = await readCells({ ...workbook.shared, [part]: xml }, number, place, (count) =>
      options.job.progress(`Reading ${file}`, Math.min(1, count / cellCount)),
    );
    const table = await tableIn(cells, survey.merges, place, options);

    const warnings = [...table.warnings, ...gapWarnings(survey, place)];
    const others = workbook.sheets.filter((sheet) => sheet.number !== number);
    if (others.length > 0 && options.sheet === undefined) {
      warnings.unshift(
        `${file}: the sheet ${quoted(name)} was read, not ${namesOf(others)}. ` +
          'Choose another with --sheet.',
      );
    }
    return { ...table, file, part: name, warnings };
  });
}

async function chooseSheet(
  workbook: Workbook,
  file: string,
  { job, sheet: wanted }: ReadOptions,
): Promise<OpenSheet> {
  const { sheets } = workbook;
  // Excel does not tell sheet names apart by case.
  const folded = (name: string): string => name.trim().normalize().toLowerCase();
  const candidates =
    wanted === undefined
      ? sheets.toSorted((a, b) => Number(a.hidden) - Number(b.hidden))
      : sheets.filter(({ name }) => folded(name) === folded(wanted));
  if (wanted !== undefined && candidates.length === 0) {
    throw new InputError(`${file}: there is no sheet ${quoted(wanted)}, only ${namesOf(sheets)}.`);
  }

  let note: OpenSheet | undefined;
  for (const sheet of candidates) {
    if (sheet.hidden && note) break;
    job.progress(`Reading ${file}`, 0);
    const place = `${file}, sheet ${quoted(sheet.name)}`;
    const xml = await workbook.read(sheet.part);
    const survey = surveySheet(xml.toString('latin1'), place);
    const { filledRows, filledColumns } = survey;
    const open = { ...sheet, xml, survey, place };
    if (filledRows > (filledColumns > 1 ? 1 : LONGEST_NOTE)) return open;
    if (filledRows > 0) note ??= open;
  }
  if (note) return note;
  const what = wanted === undefined ? 'every sheet' : `the sheet ${quoted(wanted)}`;
  throw new InputError(`${file}: ${what} is empty.`);
}

function gapWarnings({ errors, uncalculated }: SheetSurvey, place: string): string[] {
  const warnings: string[] = [];
  if (errors.count > 0) {
    warnings.push(
      `${place}: errors such as #DIV/0! were read as missing ` +
        `(${counted(errors.count, 'cell')}, starting at ${errors.first}).`,
    );
  }
  if (uncalculated.count > 0) {
    warnings.push(
      `${place}: formulas with no stored result were read as missing ` +
        `(${counted(uncalculated.count, 'cell')}, starting at ${uncalculated.first}). ` +
        'Open the workbook in a spreadsheet program and save it to calculate them.',
    );
  }
  return warnings;
}

function namesOf(sheets: Sheet[]): string {
  return listed(sheets.map(({ name }) => quoted(name)));
}
