import type { Files } from '../arrays/arrays.fixture.ts';

/** A value, or the attributes and the content of a cell as XML. */
export type TestCell = string | number | boolean | null | [attributes: string, content: string];

/** A number shown in Excel's built-in date format. */
export function dated(serial: number): TestCell {
  return ['s="1"', `<v>${serial}</v>`];
}

/** `after` is XML that follows the cells. */
export function sheetOf(rows: TestCell[][], after = ''): string {
  const lines = rows.map((cells, row) => {
    const tags = cells.map((cell, column) => {
      if (cell === null) return '';
      const [attributes, content] = xmlOf(cell);
      return `<c r="${String.fromCharCode(65 + column)}${row + 1}" ${attributes}>${content}</c>`;
    });
    return `<row r="${row + 1}">${tags.join('')}</row>`;
  });
  return `<worksheet><sheetData>${lines.join('')}</sheetData>${after}</worksheet>`;
}

function xmlOf(cell: NonNullable<TestCell>): [string, string] {
  if (Array.isArray(cell)) return cell;
  if (typeof cell === 'string') return ['t="inlineStr"', `<is><t>${cell}</t></is>`];
  return [typeof cell === 'boolean' ? 't="b"' : '', `<v>${Number(cell)}</v>`];
}

/** The parts of a workbook. A sheet called "Hidden" is hidden; shared string 0 is "shared". */
export function partsOf(sheets: Record<string, string>): Files {
  const relation = (id: string, type: string): string =>
    `<Relationship Id="${id}" Target="${id}.xml" ` +
    `Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/${type}"/>`;
  const names = Object.keys(sheets);
  const tabs = names.map((name, index) => {
    const state = name === 'Hidden' ? 'hidden' : 'visible';
    return `<sheet name="${name}" state="${state}" r:id="s${index}"/>`;
  });
  const relations = [
    ...names.map((_, index) => relation(`s${index}`, 'worksheet')),
    ...['styles', 'sharedStrings'].map((type) => relation(type, type)),
  ];
  return {
    'xl/workbook.xml': `<workbook><sheets>${tabs.join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${relations.join('')}</Relationships>`,
    'xl/styles.xml':
      '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>',
    'xl/sharedStrings.xml': '<sst><si><t>shared</t></si></sst>',
    ...Object.fromEntries(names.map((name, index) => [`xl/s${index}.xml`, sheets[name]])),
  };
}
