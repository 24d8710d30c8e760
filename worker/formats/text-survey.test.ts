import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import { UsageError } from '../../protocol/errors.ts';
import { read, valuesOf } from './files.fixture.ts';

const csvOf = (texts: string[]) => `text,n\n${texts.map((text) => `${text},1\n`).join('')}`;

it.each(
  ['utf-8', 'utf-16le', 'utf-16be'].flatMap((encoding) => [
    [encoding, true] as const,
    [encoding, false] as const,
  ]),
)('reads %s (byte-order mark: %s)', async (encoding, addBOM) => {
  const table = await read('a.csv', iconv.encode(csvOf(['café', '猫😀']), encoding, { addBOM }));
  expect(valuesOf(table)).toEqual({ text: ['café', '猫😀'], n: [1, 1] });
  expect(table.warnings).toEqual([]);
});

it.each([
  ['windows-1252', ['café', 'Größe', '5 €']],
  ['windows-1252', ['São Paulo', 'informação', 'año']],
  ['windows-1251', ['кошка', 'собака', 'хороший товар']],
  ['windows-1251', ['Москва', 'Казань']],
  ['Shift_JIS', ['これは猫です', 'とても良い商品']],
  ['GB18030', ['这是一个好产品', '我们的中文数据']],
  ['cp949', ['고양이', '이것은 좋은 상품입니다']],
  ['cp949', ['서울', '부산', '대구']],
])('recognises %s in %j and says so', async (encoding, texts) => {
  const table = await read('a.csv', iconv.encode(csvOf(texts), encoding));
  expect(valuesOf(table).text).toEqual(texts);
  expect(table.warnings).toEqual([expect.stringContaining(`${encoding} was assumed`)]);
});

it('finds a legacy byte late in the file', async () => {
  const texts = [...Array(100_000).fill('plain'), 'café'];
  const table = await read('a.csv', Buffer.from(csvOf(texts), 'latin1'));
  expect(valuesOf(table).text.at(-1)).toBe('café');
  expect(table.warnings[0]).toMatch(/line 100,002: .*windows-1252.*--encoding/);
});

it('mends one legacy byte in a UTF-8 file', async () => {
  const bytes = Buffer.concat([Buffer.from(csvOf(['猫', 'né'])), Buffer.from('né,1', 'latin1')]);
  const table = await read('a.csv', bytes);
  expect(valuesOf(table).text).toEqual(['猫', 'né', 'né']);
  expect(table.warnings[0]).toContain('line 4');
});

it('joins characters, line ends and quotes that straddle blocks', async () => {
  const table = await read(
    'a.csv',
    `text,n\r\n${'"😀\r\né",1\r\n'.repeat(300_000).replace('1', '10')}`,
  );
  expect(table.rowCount).toBe(300_000);
  expect(new Set(valuesOf(table).text)).toEqual(new Set(['😀\né']));
  expect(table.warnings).toEqual([]);
});

it('obeys a named encoding and refuses an unknown one', async () => {
  const bytes = iconv.encode(csvOf(['кот']), 'cp866');
  const table = await read('a.csv', bytes, { encoding: 'cp866' });
  expect(valuesOf(table).text).toEqual(['кот']);
  expect(table.warnings).toEqual([]);
  await expect(read('a.csv', bytes, { encoding: 'morse' })).rejects.toThrow(UsageError);
});
