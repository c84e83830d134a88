import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import AxeBuilder from '@axe-core/playwright';
import { expect, test } from './support.js';

test('axes, groups and a covariate are seen and heard, then exported in a report that plays', async ({ app, page }) => {
  await app.startAnalysed();
  await app.button('Variation').click();
  // The demo's first two axes are about equally strong, and one of them is pitch.
  const axis = page
    .getByRole('group', { name: /^Axis [12]/ })
    .filter({ hasText: /frequency|centroid/ })
    .first();
  await expect(axis).toContainText(/frequency|centroid/);
  await app.hear(() => app.button(/^Play synthetic: Axis [12] at 97%/, axis).click());
  await expect(app.player).toContainText('Synthetic');
  await app.button('Real, as recorded').click();
  await expect(app.button(/^Play original/, axis)).toHaveCount(5);
  await app.checkAccessible();

  await app.button('habitat').click();
  const result = page.getByRole('main').getByRole('status');
  await expect(result).toContainText(/^Calls differ by habitat.*ms longer in “forest”/s);
  const real = page.getByRole('group', { name: 'Real calls' });
  await expect(real.getByText('kHz')).toHaveCount(6);
  await app.hear(() =>
    app
      .button(/^Play original/, real)
      .first()
      .click(),
  );
  await page.getByText('The statistics').click();
  await expect(page.getByText('The 8 birds (column individual) were permuted whole')).toBeVisible();
  await app.hear(() => app.button('Play synthetic: Typical of forest').click());
  await expect(page.getByRole('img', { name: /difference/ }).locator('image')).toBeVisible();
  await app.checkAccessible();

  await app.button('temperature_c').click();
  await expect(result).toContainText(/Calls change.* with temperature_c/);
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

test('the design is stated, adjusts the tests, is undone, and goes with an export', async ({ app, page }) => {
  await app.startAnalysed();
  await app.button('Variation').click();
  const questions = page.getByRole('navigation', { name: 'Questions' });
  await expect(questions).toContainText('The bird is “individual”, Pipit guesses.');
  await app.button('Individuality').click();
  const result = page.getByRole('main').getByRole('status');
  await expect(result).toContainText(/Among 8 birds.*Beecher’s Hs/s);

  await app.button('Design').click();
  await page.getByRole('checkbox', { name: 'temperature_c' }).check();
  await expect(questions).toContainText('Adjusted for temperature_c.');
  await page.getByLabel('Which column is the bird?').selectOption('No column');
  await expect(questions).toContainText('No column is the bird.');
  await app.checkAccessible();
  await page.keyboard.press('ControlOrMeta+z');
  await expect(questions).toContainText('Pipit guesses.');

  await app.button('habitat').click();
  await expect(result).toContainText(/after adjusting for temperature_c/, {
    timeout: 60_000,
  });
  await app.button('Export').click();
  await expect(page.getByRole('dialog')).toContainText('adjusted for temperature_c');
  await app.button('Choose a folder…').click();
  await app.choose(app.folder, 'out');
  await app.told('Exported to');
  const { permanova } = JSON.parse(readFileSync(join(app.folder, 'out/statistics.json'), 'utf8'));
  expect(permanova.habitat.adjustedFor).toEqual(['temperature_c']);
  await expect(result).toContainText(permanova.habitat.answer[1]);
});

test('a figure saves as SVG and as PNG, at the chosen size and in the colours of print', async ({ app, page }) => {
  await page.emulateMedia({ colorScheme: 'dark' });
  await app.startAnalysed();
  const save = async (figure, name, choose) => {
    await app.button(figure).click({ timeout: 60_000 });
    await expect(page.getByRole('img', { name: /^Preview/ })).toBeVisible({ timeout: 60_000 });
    await choose();
    await app.button('Choose where…').click();
    await app.choose(app.folder, name);
    await app.told(`Saved ${name}`);
    return readFileSync(join(app.folder, name));
  };

  const map = await save(/^Save figure: Map by/, 'explore.svg', () => undefined);
  expect(String(map)).toMatch(/>synthetic<\/text>/);

  await app.button('Variation').click();
  await app.button('habitat').click();
  await page.getByText('The statistics').click({ timeout: 60_000 });
  const svg = await save(/^Save figure: The calls on the first two axes/, 'map.svg', async () => {
    await app.enter('Width (mm)', 120);
    await page.getByRole('checkbox', { name: 'Outline the groups' }).check();
    await app.checkAccessible();
  });
  expect(String(svg)).toMatch(/^<svg [^>]*width="120mm"/);
  expect(String(svg)).toMatch(/>forest<\/text>/);
  expect(String(svg)).toContain('stroke="#0072b2"');
  expect(String(svg)).not.toMatch(/var\(|#3d93d6/);

  const typical = await save(/^Save figure: Synthetic typical/, 'typical.svg', () => undefined);
  expect(String(typical).match(/>SYNTHETIC</g)).toHaveLength(2);

  const png = await save(/^Save figure: The difference/, 'difference.png', async () => {
    await app.button('PNG').click();
    await app.enter('Width (mm)', 127);
    await app.enter('Dots per inch', 200);
  });
  expect([png.readUInt32BE(16), png.readUInt32BE(png.indexOf('pHYs') + 4)]).toEqual([1000, Math.round(200 / 0.0254)]);
});

test('a comparison shows its progress, and can be cancelled and tried again', async ({ app, page }) => {
  await app.startAnalysed();
  await app.button('Variation').click();
  await app.button('habitat').click();
  await app.button('Cancel').click();
  await expect(page.getByRole('alert')).toContainText('cancelled');
  await app.button('Try again').click();
  await expect(page.getByRole('main').getByRole('status')).toContainText('by habitat', { timeout: 60_000 });
});
