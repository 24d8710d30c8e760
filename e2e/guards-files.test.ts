import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { unzipSync, zipSync } from 'fflate';
import Papa from 'papaparse';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { upload } from './guards.fixture.ts';
import { clientOf } from './served.fixture.ts';
import { shapeFolder, workspace } from './winnow.fixture.ts';

const { start, write, path, folder, remove } = workspace();
const pictures = Object.values(await shapeFolder());
const ownPicture = write('home/own.png', pictures[0]);
write('home/notes.png', 'private notes');

let client;
beforeAll(async () => {
  client = clientOf(await start('serve', '--no-open', '--threads', '1'));
});
afterAll(async () => {
  await client.server.stop();
  remove();
});

const draftOf = (...paths) => client.ask('POST', 'datasets', { paths });

async function open({ id, options }) {
  const call = (name, body) => client.resultOf(id, name, body);
  const summary = await call('open', options);
  const thumbnails = async (count) =>
    (await call('rows', { rows: [...Array(count).keys()] })).map(({ picture }) => picture !== null);
  return { id, call, summary, thumbnails };
}

/** The numbers are features, so that the table opens whether or not it has pictures. */
const tableOf = (cells) =>
  `image,e0,e1,label\n${cells.map((cell, row) => `${cell},${row}.5,${row ** 2}.25,${'ab'[row % 2]}\n`).join('')}`;
const everyRow = { method: 'random', budget: { count: 6 } };

describe.skipIf(process.platform === 'win32')('a table that names pictures', () => {
  test('on disk reaches them anywhere, says so, and gives away nothing else', async () => {
    write('theirs/inside.png', pictures[1]);
    symlinkSync(ownPicture, path('theirs/link.png'));
    symlinkSync(path('home'), path('theirs/door'));
    const reaching = ['../home/own.png', ownPicture, 'link.png', 'door/own.png'];
    const table = write('theirs/t.csv', tableOf([...reaching, 'inside.png', '../home/notes.png']));
    const { call, summary, thumbnails } = await open(await draftOf(table));
    expect(await thumbnails(6)).toEqual([true, true, true, true, true, false]);
    expect(summary.warnings.join()).toMatch(/5 pictures outside its own folder, such as .*own.png/);

    const choice = { run: everyRow, side: 'kept', content: 'pictures', format: 'zip' };
    await call('export', { ...choice, path: path('theirs.zip') });
    const exported = Object.values(unzipSync(readFileSync(path('theirs.zip'))));
    expect(exported).toHaveLength(5 + 1);
    expect(Buffer.concat(exported).includes('private notes')).toBe(false);
  });

  test('in an upload reaches none on this disk, nor once its project is reopened', async () => {
    const cells = ['../../home/own.png', '../../../home/own.png', 'home/own.png', ownPicture];
    const first = await open(await (await upload(client, { 't.csv': tableOf(cells) })).json());
    const project = await client.ask('GET', `projects/${first.id}`);
    expect(await first.thumbnails(4)).toEqual([false, false, false, false]);
    expect(first.summary.warnings.join()).toContain('Open their folder together with the table');

    await client.ask('DELETE', `datasets/${first.id}`);
    const { handle } = await client.ask('POST', 'projects/open', { path: project.path });
    expect(await (await open(handle)).thumbnails(4)).toEqual([false, false, false, false]);
  });
});

describe('a zip', () => {
  const zipOf = (name, more) => write(name, zipSync({ '1.png': pictures[1], ...more }));

  test('with a name that leads out is refused, and nothing is unpacked', async () => {
    const zip = zipOf('zips/up.zip', { '../escaped.png': pictures[2] });
    await expect(open(await draftOf(zip))).rejects.toThrow('"../escaped.png" points outside');
    expect(readdirSync(folder, { recursive: true }).join()).not.toContain('escaped');
  });

  test('has its links passed over, and its table kept to its own pictures', async () => {
    const zip = zipOf('zips/link.zip', {
      'link.png': [Buffer.from(ownPicture), { os: 3, attrs: 0o120777 << 16 }],
      'metadata.csv': Buffer.from(
        tableOf(['1.png', '2.png', 'link.png', ownPicture, '../../home/own.png']),
      ),
      '2.png': pictures[2],
    });
    const { thumbnails } = await open(await draftOf(zip));
    expect(await thumbnails(5)).toEqual([true, true, false, false, false]);
  });
});

describe('exports of a dataset whose names are paths and formulas', () => {
  const classes = ['../../up', '=1+1', path('absolute')];
  let opened;
  const exporting = (content, format, to) =>
    opened.call('export', {
      run: everyRow,
      side: 'kept',
      content,
      format,
      formulas: 'guarded',
      path: path(to),
    });

  beforeAll(async () => {
    const lines = [0, 1, 2, 3, 4, 5].map((row) => {
      write(`names/=${row}.png`, pictures[row % 5]);
      const picture = row < 3 ? `../names/=${row}.png` : `=${row}.png`;
      return `@id${row},${picture},${classes[row % 3]},+note(${row})\n`;
    });
    const draft = await draftOf(write('names/t.csv', `id,image,label,=head\n${lines.join('')}`));
    opened = await open(draft);
    const relabel = [{ rows: [0], label: '-../x+1', origin: 'curator' }];
    await opened.call('edit', { step: { edit: { relabel } } });
    mkdirSync(path('out/deep'), { recursive: true });
  });

  test('stay inside their folder, and inside their zip', async () => {
    await exporting('pictures', 'folder', 'out/deep/kept');
    const written = readdirSync(path('out'), { recursive: true }).filter((name) =>
      /\.(png|csv)$/.test(name),
    );
    expect(written).toEqual(Array(7).fill(expect.stringMatching(/^deep.kept./)));
    expect(existsSync(path('absolute'))).toBe(false);

    await exporting('pictures', 'zip', 'kept.zip');
    const names = Object.keys(unzipSync(readFileSync(path('kept.zip'))));
    expect(names.map((name) => `deep/kept/${name}`).sort()).toEqual(
      written.map((name) => name.replaceAll('\\', '/')).sort(),
    );
  });

  test('have no CSV cell that a spreadsheet would run, when that is asked for', async () => {
    const to = (name) => ({ format: 'csv', path: path(`csv/${name}.csv`) });
    mkdirSync(path('csv'));
    for (const content of ['ids', 'files', 'subset', 'table'])
      await exporting(content, 'csv', `csv/${content}.csv`);
    await exporting('pictures', 'folder', 'csv/pictures');
    await opened.call('exportLabels', to('labels'));
    await opened.call('exportQueue', { rows: [0, 1, 2], ...to('queue') });

    const files = readdirSync(path('csv'), { recursive: true }).filter((name) => /csv$/.test(name));
    expect(files).toHaveLength(7);
    for (const name of files) {
      const cells = Papa.parse(readFileSync(path(`csv/${name}`), 'utf8'), {
        delimiter: ',',
      }).data.flat();
      expect(
        cells.filter((cell) => /^\s*[=+@]|^-\D/.test(cell)),
        name,
      ).toEqual([]);
      expect(cells.join(), name).toMatch(/'[=+@-]/);
    }
  });
});
