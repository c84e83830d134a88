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
