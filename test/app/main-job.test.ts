import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from './support.js';

const FINCH = resolve(import.meta.dirname, '../../../shared/recordings/zebra-finch');

async function hearVersions(app) {
  const panel = app.page.getByRole('region', { name: 'Selected calls' });
  await app.button('Show me one').click();
  const original = await app.hear(() =>
    app
      .button(/^Play original/, panel)
      .first()
      .click(),
  );
  const denoised = await app.hear(() => app.button(/^Play denoised/, panel).click());
  expect(denoised.seconds).toBe(original.seconds);
  await expect(app.button(/^Play synthetic/, panel)).toHaveCount(10);
  await app.hear(() =>
    app
      .button(/^Play synthetic/, panel)
      .last()
      .click(),
  );
  await expect(app.player).toContainText(/Synthetic\s+synthetic-/);
}

async function exportTo(app, name) {
  await app.button('Choose a folder…').click();
  await app.choose(app.folder, name);
  await app.told('Exported to');
  return ['original', 'denoised', 'synthetic'].map((kind) => readdirSync(join(app.folder, name, 'audio', kind)).length);
}

test('zebra finch: from a folder and a table to sound and an export', async ({ app, page }) => {
  if (!existsSync(FINCH)) console.warn('../shared is absent: skipping the zebra finch.');
  test.skip(!existsSync(FINCH));
  await app.start();
  await app.openFolder(join(FINCH, 'audio'), 'Added 30 recordings.');
  await app.button('Add a table of calls…').click();
  await app.choose(join(FINCH, 'calls.csv'));
  await app.told('Added 594 calls.');
  await page.getByLabel('Calls to analyse').selectOption({ label: 'a (82)' });
  await app.button('Run').click();
  await expect(page.getByRole('progressbar', { name: 'Analysing' })).toBeVisible();
  await app.told('Analysed 82 calls.');
  await hearVersions(app);
  await app.button('Export').click();
  expect(await exportTo(app, 'o')).toEqual([82, 82, 820]);
});

test('the demo is marked as simulated; a run can be cancelled, and a selection exported', async ({ app, page }) => {
  await app.start();
  await app.checkAccessible();
  await app.button('Open the demo').click();
  await app.told('80 simulated calls');
  await expect(page.getByRole('banner')).toContainText('Simulated');

  await app.button('Settings').click();
  await app.enter('Synthetic calls per call', 1000);
  await app.button('Analyse 80 calls').click();
  await app.button('Cancel').click();
  await app.told('Cancelled. Nothing was changed.');
  await expect(page.getByText('Nothing has been analysed yet')).toBeVisible();
  await app.enter('Synthetic calls per call', '');
  await app.button('Explore').click();
  await app.button('Analyse 80 calls').click();
  await app.told('Analysed 80 calls.');
  await hearVersions(app);

  await app.enter('Label', 'chosen');
  await app.button('Export').click();
  await app.checkAccessible();
  await page.getByLabel(/Only the 1 selected/).check();
  expect(await exportTo(app, 'one')).toEqual([1, 1, 10]);
  expect(readFileSync(join(app.folder, 'one/calls.csv'), 'utf8')).toContain(',chosen,');
});
