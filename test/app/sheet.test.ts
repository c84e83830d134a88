import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeSound } from '../api/sounds.js';
import { addSweep, noise } from '../support/recordings.js';
import { expect, test } from './support.js';

const NAMES = ['north/B07_dawn.wav', 'north/B112_dawn.wav', 'south/B07_dusk.wav', 'south/K3_dusk.wav'];

async function openSheet(app) {
  for (const name of NAMES)
    writeSound(join(app.folder, 'in', name), 16_000, addSweep(noise(32_000, 0.002), 16_000, 1, {}));
  await app.start();
  await app.openFolder(join(app.folder, 'in'));
  await app.button('Birds and sites…').click();
}

const column = (app, name) =>
  expect.poll(async () => (await app.get('project')).recordings.map(({ covariates }) => covariates?.[name] ?? ''));

const paste = (page, text) =>
  page.evaluate((text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData('text/plain', text);
    document.activeElement.dispatchEvent(
      new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true }),
    );
  }, text);

test('birds are typed, filled down and pasted, with undo, and reach the calls found later', async ({ app, page }) => {
  await openSheet(app);
  const cell = (name, row) => page.getByLabel(`${name} of ${NAMES[row]}`);
  await cell('individual', 0).click();
  await page.keyboard.type('Ada\nBo\n');
  await column(app, 'individual').toEqual(['Ada', 'Bo', '', '']);
  await cell('individual', 1).click();
  await app.button('Fill down').click();
  await column(app, 'individual').toEqual(['Ada', 'Bo', 'Bo', 'Bo']);
  await cell('individual', 0).click();
  await page.keyboard.press('Shift+ArrowDown');
  await page.keyboard.press('ControlOrMeta+d');
  await column(app, 'individual').toEqual(['Ada', 'Ada', 'Bo', 'Bo']);
  await page.keyboard.press('ControlOrMeta+z');
  await expect(cell('individual', 1)).toHaveValue('Bo');

  await cell('individual', 2).click();
  await paste(page, 'Cy\t<wood>\r\n"Di ""2"""\tfen\r\nextra\trow\r\n');
  await expect(page.getByRole('dialog')).toContainText('There is no room here for 3 rows');
  await paste(page, 'Cy\t<wood>\r\n"Di ""2"""\tfen\r\n');
  await column(app, 'site').toEqual(['', '', '<wood>', 'fen']);
  await app.checkAccessible();
  await page.getByLabel('Add a column').fill('year');
  await page.keyboard.press('Enter');
  await expect(cell('year', 0)).toBeFocused();
  await page.keyboard.type('2024');
  await app.button('Close').click();
  await app.button(/^Detect in all/).click();
  await app.told('Found 4 new calls');
  expect((await app.calls()).map(({ covariates: { individual, site, year } }) => [individual, site, year])).toEqual([
    ['Ada', undefined, '2024'],
    ['Bo', undefined, undefined],
    ['Cy', '<wood>', undefined],
    ['Di "2"', 'fen', undefined],
  ]);
});

test('columns are taken from file and folder names by example, after a preview', async ({ app, page }) => {
  await openSheet(app);
  const dialog = page.getByRole('dialog', { name: 'Take a column from the names' });
  for (const [name, example, values] of [
    ['individual', 'B07', ['B07', 'B112', 'B07', 'K3']],
    ['site', 'north', ['north', 'north', 'south', 'south']],
  ]) {
    await app.button('Take from the names…').click();
    await dialog.getByLabel('Column').selectOption(name);
    await dialog.getByRole('textbox').first().fill('west');
    await expect(dialog).toContainText('“west” is not in the name');
    await dialog.getByRole('textbox').first().fill(example);
    await expect(dialog.getByRole('textbox').last()).toHaveValue(values[3]);
    await column(app, name).toEqual(['', '', '', '']);
    await app.checkAccessible();
    await app.button('Fill the column').click();
    await column(app, name).toEqual(values);
  }
});

test('joining a sheet shows which rows match, by a column that the user can choose', async ({ app, page }) => {
  await openSheet(app);
  await page.getByLabel(`individual of ${NAMES[0]}`).click();
  await paste(page, 'B07\nB112\nB07\nK3');
  await column(app, 'individual').toEqual(['B07', 'B112', 'B07', 'K3']);
  writeFileSync(join(app.folder, 'birds.csv'), 'id,colour ring,mass\n1,B07,18.5\n2,B112,19\n3,Z9,17\n');
  await app.button('Join a sheet…').click();
  await app.choose(join(app.folder, 'birds.csv'));
  const dialog = page.getByRole('dialog', { name: 'Join birds.csv' });
  await expect(dialog.getByRole('status')).toHaveText('2 of 3 rows match. There is no row for south/K3_dusk.wav.');
  await expect(dialog.locator('tbody tr')).toContainText([/Nothing.*Z9/s, /2 recordings.*B07/s, /1 recording.*B112/s]);
  await app.checkAccessible();
  await dialog.getByLabel('Match its column').selectOption('id');
  await expect(dialog.getByRole('status')).toContainText('0 of 3 rows match');
  await expect(app.button('Join')).toBeDisabled();
  await dialog.getByLabel('Match its column').selectOption('colour ring');
  await app.button('Join').click();
  await column(app, 'mass').toEqual(['18.5', '19', '18.5', '']);
  await expect(page.getByLabel(`mass of ${NAMES[1]}`)).toHaveValue('19');
});
