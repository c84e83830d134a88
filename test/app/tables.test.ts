import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { addSweep, noise, wav, writeFiles } from '../support/recordings.js';
import { expect, test } from './support.js';

const SOUND = wav([[1, 4, 7].reduce((samples, at) => addSweep(samples, 16_000, at), noise(9 * 16_000, 0.003))]);

async function addTable(app, item, name) {
  await app.menu('Add', item);
  await app.choose(join(app.folder, name));
}

test('an unfamiliar table is shown, and the user says which column is which', async ({ app, page }) => {
  const table =
    'Aufnahme;von;bis;Art;Datum;Masse\na.wav;1,0;1,1;<b>Amsel</b>;02/03/2024;18,5\na.wav;4,0;4,1;Fink;04/03/2024;20';
  writeFiles(app.folder, { 'in/a.wav': SOUND, 'in/rufe.csv': table });
  await app.start();
  await app.openFolder(join(app.folder, 'in'), 'Added 1 recording.');
  const dialog = page.getByRole('dialog', { name: 'Which column is which?' });
  await expect(dialog.getByLabel('Use Aufnahme as')).toHaveValue('file');
  await expect(dialog.getByRole('cell', { name: '<b>Amsel</b>' })).toBeVisible();
  await expect(app.button('Add', dialog)).toBeDisabled();
  for (const [name, role] of Object.entries({ Masse: 'Start', von: 'Start', bis: 'End', Art: 'Label' })) {
    await dialog.getByLabel(`Use ${name} as`).selectOption({ label: role });
    await app.settled();
  }
  await expect(dialog.getByLabel('Use Masse as')).toHaveValue('');
  await expect(dialog.getByRole('status')).toContainText(
    /2 calls\. The first is from 1 to 1.1 s in a.wav[^]*could be 2024-03-02/,
  );
  await app.checkAccessible();
  await dialog.getByLabel('Dates like').selectOption('Day first');
  await expect(dialog.getByRole('status')).not.toContainText('could be');
  await app.button('Add', dialog).click();
  await app.told('Added 2 calls.');
  expect(await app.calls()).toMatchObject([
    { startSeconds: 1, endSeconds: 1.1, label: '<b>Amsel</b>', covariates: { Datum: '2024-03-02', Masse: '18.5' } },
    { startSeconds: 4, label: 'Fink' },
  ]);
  await expect(app.button('Problems (0)')).toBeVisible();
});

test('a table that names no recording asks for one, and any table can be previewed', async ({ app, page }) => {
  const files = { 'mine.txt': '1\t1.1\tx', 'kinds.csv': 'file,start,end,species,kind\na.wav,4,4.1,Wren,song' };
  writeFiles(app.folder, { 'in/a.wav': SOUND, 'in/b.wav': SOUND, ...files });
  await app.start();
  await app.openFolder(join(app.folder, 'in'));
  const dialog = page.getByRole('dialog', { name: 'Which column is which?' });
  await addTable(app, 'Tables of calls…', 'mine.txt');
  await dialog.getByRole('combobox', { name: /^Recording/ }).selectOption('b.wav');
  await expect(dialog.getByRole('status')).toContainText('in b.wav');
  await app.button('Add', dialog).click();
  await app.told('Added 1 call.');

  await addTable(app, 'Tables, with options…', 'kinds.csv');
  await expect(dialog.getByLabel('Use species as')).toHaveValue('label');
  await dialog.getByLabel('Use kind as').selectOption('Label');
  await expect(dialog.getByRole('status')).toContainText('labelled “song”');
  await app.button('Add', dialog).click();
  await expect(app.rows).toHaveCount(2);
  expect((await app.calls()).map(({ recording, label }) => `${recording} ${label}`)).toEqual(['b.wav x', 'a.wav song']);

  await app.menu('More for the table', 'Save the table…');
  await page.getByLabel(/Raven/).check();
  await app.button('Choose where…').click();
  await app.choose(app.folder, 'dawn');
  await app.told('dawn.txt');
  expect(readFileSync(join(app.folder, 'dawn.txt'), 'utf8')).toMatch(/^Selection\t/);
});

test("BirdNET's detections are added down to the confidence that the user gives", async ({ app, page }) => {
  const rows = [0.9, 0.57, 0.2].map(
    (confidence, row) => `a.wav,${3 * row},${3 * row + 3},Parus major_Great Tit,${confidence}`,
  );
  writeFiles(app.folder, {
    'in/a.wav': SOUND,
    'in/out.csv': ['input,start_time,end_time,species_name,confidence', ...rows].join('\n'),
  });
  await app.start();
  await app.openFolder(join(app.folder, 'in'), 'Added 1 recording.');
  const dialog = page.getByRole('dialog');
  await expect(dialog.getByRole('status')).toHaveText('3 of 3 detections will be added.');
  await dialog.getByLabel('Least confidence').fill('0.57');
  await expect(dialog.getByRole('status')).toHaveText('2 of 3 detections will be added.');
  await app.checkAccessible();
  await app.button('Add', dialog).click();
  await app.told(/Added 2 calls.*“input”/);
  expect((await app.calls()).map(({ covariates }) => covariates.confidence)).toEqual(['0.9', '0.57']);
});
