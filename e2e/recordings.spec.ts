import { renameSync, rmSync } from 'node:fs';
import { expect } from '@playwright/test';
import { encodeNpy } from '../worker/formats/npy-write.ts';
import { chooseFile, command, downloaded, dropPaths, enter } from './gestures.fixture.ts';
import { animals, logits, recordAnimals, ROWS, wrongRows } from './recorded.fixture.ts';
import { addStep, keptRows, saved, thisStep } from './steps.fixture.ts';
import { button, dragThrough, drop, openFiles, settled, test } from './window.fixture.ts';
import { animalsCsv, indicesIn } from './winnow.fixture.ts';

const region = (page, name) => page.getByRole('region', { name, exact: true });
const evidence = (page) => page.getByRole('complementary', { name: 'Evidence' });
const plot = (page) => region(page, 'Training dynamics');
const sources = (page) => region(page, 'Signals from');
const fromRun = (name, epochs = 6) => `Signals from the recorded run "${name}" (${epochs} epochs).`;
const FROM_PROXY = "Signals from Winnow's proxy model.";

async function launch(page, app, words, work) {
  const server = await app.start('serve', '--no-open', ...words);
  try {
    await page.goto(server.url);
    await work();
    await saved(page);
    await page.goto('about:blank');
  } finally {
    await server.stop();
  }
}

test('a dropped run serves every screen, and is kept with the project', async ({ page, app }) => {
  app.write('animals.csv', animals);
  await openFiles(page, { 'animals.csv': animals });
  await page.getByLabel('Other methods').selectOption('el2n');
  await expect(evidence(page)).toContainText(FROM_PROXY);
  await dropPaths(page, recordAnimals(app.path('run')));
  await expect(evidence(page)).toContainText(fromRun('run'));
  const words = 'select animals.csv -m el2n -b 10% --dynamics run'.split(' ');
  const recorded = await keptRows(page);
  expect(recorded).toEqual(indicesIn(app.run(...words).stdout));

  await dropPaths(page, recordAnimals(app.path('other'), { rows: 90 }));
  await expect(page.getByRole('alert')).toContainText(/other.*90/);
  await expect(sources(page).getByRole('listitem')).toHaveCount(2);

  // Export has saved the run, and a comparison remembers its signals too.
  await button(page, 'Compare').click();
  for (const box of await page.locator('.method-choices input:enabled').all()) await box.uncheck();
  await page.getByRole('checkbox', { name: 'EL2N' }).check();
  await enter(page, { Budgets: '20%', Seeds: '1' });
  await button(page, 'Run the comparison').click();
  const use = button(page.getByRole('row', { name: /^EL2N/ }), /^Use/);
  await use.waitFor();
  await command(page, "use the proxy's signals");
  await use.click();
  await expect(evidence(page)).toContainText(fromRun('run'));
  await button(sources(page), "Winnow's proxy model").click();
  await expect(evidence(page)).toContainText(FROM_PROXY);
  await button(page, /^EL2N at 10%/).click();
  await expect(evidence(page)).toContainText(fromRun('run'));
  await addStep(page, 'Wrong labels');
  await expect(thisStep(page)).toContainText(fromRun('run'));
  await button(page, 'Remove the step').click();

  await button(page, 'Save As…').click();
  app.write('old/keep', '');
  await enter(page, { Path: 'old/week' });
  await expect(page.getByTestId('save-state')).toHaveText('Saved in week.winnow');
  await openFiles(page, { 'second.csv': animalsCsv(60) });
  await expect(sources(page).or(plot(page))).toHaveCount(0);

  rmSync(app.path('run'), { recursive: true });
  renameSync(app.path('old'), app.path('new'));
  await launch(page, app, ['new/week.winnow'], async () => {
    await expect(evidence(page)).toContainText(fromRun('run'));
    expect(await keptRows(page)).toEqual(recorded);
  });
});

test('the plot is linked to the map and the rows, and each row has its curve', async ({
  page,
  app,
}) => {
  await dropPaths(page, recordAnimals(app.path('run')));
  await expect(page.getByRole('status', { name: 'Training run' })).toContainText(
    'Now open the data',
  );
  await openFiles(page, { 'animals.csv': animals });
  await expect(plot(page)).toContainText(fromRun('run'));
  await settled(page);

  // The rows whose label the model never believes lie at the bottom.
  const painted = () =>
    region(page, 'Map')
      .locator('canvas')
      .evaluate((canvas) => canvas.toDataURL());
  const before = await painted();
  await page.keyboard.down('Shift');
  await dragThrough(page, plot(page).getByRole('application'), [
    [0.99, 0.68],
    [0.99, 1],
    [0.005, 1],
    [0.005, 0.68],
  ]);
  await page.keyboard.up('Shift');
  await expect(button(page, /^Lassoed/)).toHaveText(`Lassoed ${wrongRows.length}`);
  expect(await painted()).not.toBe(before);
  await button(page, 'Pin in').click();
  await settled(page);
  expect(await keptRows(page)).toEqual(expect.arrayContaining(wrongRows));
  await button(page, 'Easy to learn').click();
  await expect(button(page, /^Lassoed/)).toHaveText(`Lassoed ${ROWS / 3}`);
  await page.keyboard.press('Escape');

  const { bytes } = await downloaded(page, () => command(page, 'svg training dynamics'));
  expect(String(bytes).match(/<circle/g)).toHaveLength(ROWS);
  expect(String(bytes)).toMatch(
    /Easy to learn.*Ambiguous.*Hard to learn.*Confidence.*Variability/s,
  );

  await button(page, 'Review').click();
  await expect(region(page, 'Label noise')).toContainText(fromRun('run'));
  const row = Number(await page.getByTestId('row-in-full').getAttribute('data-row'));
  expect(wrongRows).toContain(row);
  await expect(page.getByTestId('row-curve')).toContainText(
    `(its label)${['cat', 'dog', 'fox'][row % 3]}`,
  );
  await page.keyboard.press('t');
  await expect(plot(page)).toBeHidden();

  const values = Array.from({ length: 4 * ROWS }, (_, at) =>
    logits(Math.floor(at / ROWS), at % ROWS),
  );
  await drop(page, { 'logits.npy': encodeNpy(Float32Array.from(values.flat()), [4, ROWS, 3]) });
  await expect(region(page, 'Label noise')).toContainText(/Signals from .*logits.npy.*4 epochs/);
  await command(page, 'remove the training run logits');
  await expect(region(page, 'Label noise')).toContainText(FROM_PROXY);
});

test('a run where it lies may grow, give the features, go missing or be outdated', async ({
  page,
  app,
}) => {
  const [head, ...lines] = animals.trim().split('\n');
  const embeddings = (row) => logits(5, row);
  app.write('animals.csv', animals);
  recordAnimals(app.path('run'), { epochs: 3, embeddings });
  const failure = () => sources(page).getByRole('alert');

  await launch(page, app, ['animals.csv', '--dynamics', 'run'], async () => {
    await expect(evidence(page)).toContainText(fromRun('run', 3));
    recordAnimals(app.path('run'), { embeddings });
    await button(page, 'Reload the training run').click();
    await expect(evidence(page)).toContainText(fromRun('run'));
    await page.locator('[data-row]').first().click();
    await button(page.getByRole('dialog'), 'Pin out').click();
    await page.keyboard.press('Escape');
    await button(page, 'Use its embeddings as the features…').click();
    await expect(page.getByRole('dialog')).toContainText('hide wrong labels');
    await button(page, 'Open dataset').click();
    await expect(page.getByText(/^Features: embedding/)).toBeVisible();
    await expect(evidence(page)).toContainText(fromRun('run'));
    await expect(button(page, /^Pinned/)).toHaveText('Pinned 1');
    await button(page, 'Stop using its embeddings…').click();
    await button(page, 'Open dataset').click();
    await expect(page.getByText(/^Features: embedding/)).toBeHidden();
    await expect(button(page, /^Pinned/)).toHaveText('Pinned 1');
  });

  const plain = recordAnimals(app.path('plain'));
  await launch(page, app, ['animals.csv', '--dynamics', 'plain'], () => settled(page));
  renameSync(plain, app.path('away'));
  await launch(page, app, ['--resume'], async () => {
    await expect(evidence(page)).toContainText(FROM_PROXY);
    await expect(page.getByRole('alert')).toHaveText(/plain.*The proxy is used instead/);
    renameSync(app.path('away'), plain);
    await button(failure(), 'Try again').click();
    await expect(evidence(page)).toContainText(fromRun('plain'));
  });
  app.write('animals.csv', `${[head, ...lines.toReversed()].join('\n')}\n`);
  await launch(page, app, ['--resume'], async () => {
    await expect(evidence(page)).toContainText(FROM_PROXY);
    await expect(failure()).toContainText('changed in number or order since "plain" was attached');
  });
});

test('runs are attached by a button, and by their paths with the data', async ({ page, app }) => {
  for (const seed of ['a', 'b']) recordAnimals(app.path(`seeds/${seed}`));
  await openFiles(page, { 'animals.csv': animals });
  await chooseFile(page, 'Attach a training run…', app.path('seeds'));
  await expect(evidence(page)).toContainText(/Signals from .*"seeds"/);

  await page.addInitScript((folder) => {
    window.winnowShell = { pathOf: ({ name }) => `${folder}/${name}`, onMenuCommand() {} };
  }, app.folder);
  await page.reload();
  await expect(evidence(page)).toContainText('Signals from');
  await dropPaths(page, recordAnimals(app.path('run')), app.write('pets.csv', animals));
  await expect(page.getByRole('dialog').locator('.taken')).toContainText('Recordingrun');
  await button(page, 'Open dataset').click();
  await expect(evidence(page)).toContainText(fromRun('run'));
  await expect(button(sources(page), /^run/)).toHaveAttribute('title', app.path('run'));
});
