import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import AxeBuilder from '@axe-core/playwright';
import { expect, test } from './support.js';

test('axes, groups and a covariate are seen and heard, then exported in a report that plays', async ({ app, page }) => {
  await app.startAnalysed();
  await app.button('Variation').click();
  const axis = page.getByRole('group', { name: 'Axis 1' });
  await expect(axis).toContainText(/frequency|centroid/);
  await app.hear(() => app.button(/^Play synthetic: Axis 1 at 97%/, axis).click());
  await expect(app.player).toContainText('Synthetic');
  await app.button('Real, as recorded').click();
  await expect(app.button(/^Play original/, axis)).toHaveCount(5);
  await app.checkAccessible();

  await app.button('habitat').click();
  const result = page.getByRole('main').getByRole('status');
  await expect(result).toContainText('The 8 birds (column individual) were permuted whole');
  await app.hear(() => app.button('Play synthetic: Typical of forest').click());
  await expect(page.getByRole('img', { name: /difference/ }).locator('image')).toBeVisible();
  await app.checkAccessible();

  await app.button('temperature_c').click();
  await expect(result).toContainText('Calls change with temperature_c');
  await app.hear(() => page.getByRole('slider', { name: 'temperature_c' }).press('End'));
  await expect(app.player).toContainText(/Synthetic\s+Predicted for temperature_c 2\d/);
  await app.checkAccessible();

  await app.button('Export').click();
  await page.getByRole('checkbox', { name: 'temperature_c' }).uncheck();
  await app.button('Choose a folder…').click();
  await app.choose(app.folder, 'out');
  await app.told('Exported to');
  const { permanova } = JSON.parse(readFileSync(join(app.folder, 'out/statistics.json'), 'utf8'));
  expect(Object.keys(permanova)).toEqual(['habitat']);

  const report = await page.context().newPage();
  const errors = [];
  report.on('console', (message) => errors.push(message.text()));
  await report.goto(pathToFileURL(join(app.folder, 'out/report.html')).href);
  expect(await report.evaluate(() => [...document.images].filter((image) => image.naturalWidth === 0).length)).toBe(0);
  const sound = report.locator('audio').first();
  await sound.press('Space');
  await expect.poll(() => sound.evaluate((audio) => audio.currentTime)).toBeGreaterThan(0.1);
  expect(errors).toEqual([]);
  expect((await new AxeBuilder({ page: report }).setLegacyMode().analyze()).violations).toEqual([]);
});
