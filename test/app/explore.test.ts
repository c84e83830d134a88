import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './support.js';

const mapOf = (page) => page.getByRole('application', { name: /Map/ });
const drawing = (page) =>
  mapOf(page)
    .locator('> canvas')
    .evaluate((canvas) => canvas.toDataURL());

async function redraws(page, action) {
  const before = await drawing(page);
  await action();
  await expect.poll(() => drawing(page)).not.toBe(before);
}

/** Where the picked call is on the screen. */
async function pickedPlace(page) {
  const { x, y, width, height } = await mapOf(page).locator('circle.picked').first().boundingBox();
  return [x + width / 2, y + height / 2];
}

test('the map: axes, colours, layers, zoom, hover, click, filter and lasso', async ({ app, page }) => {
  await app.startAnalysed();
  await expect(mapOf(page)).toContainText(/PC 1 \(\d+% of the variation\)/);
  await expect(page.getByRole('group', { name: 'Colours' }).getByRole('checkbox')).toHaveCount(8);
  await redraws(page, () => page.getByLabel('Kind of map').selectOption('Diffusion'));
  await expect(mapOf(page)).toContainText('Diffusion coordinate 2');
  await redraws(page, () => page.getByLabel('Kind of map').selectOption('PCA'));
  for (const layer of ['Denoised', 'Synthetic', 'Denoised'])
    await redraws(page, () => page.getByRole('checkbox', { name: layer }).click());
  await redraws(page, () => app.button('Zoom in').click());
  await redraws(page, () => app.button('Show every call').click());

  await app.hear(() => mapOf(page).press('ArrowRight'));
  const id = await page.getByRole('region', { name: 'Selected calls' }).getByRole('heading', { level: 2 }).innerText();
  const place = await pickedPlace(page);
  await page.keyboard.press('Escape');
  await page.mouse.move(...place);
  await expect(page.getByRole('tooltip')).toContainText(id);
  await expect(page.getByRole('tooltip').locator('canvas')).toHaveAttribute('width', /\d+/);
  await app.hear(() => page.mouse.click(...place));
  await expect(page.getByRole('heading', { name: id })).toBeVisible();

  const colour = page.getByRole('combobox', { name: 'Colour' });
  await redraws(page, () => colour.selectOption('temperature_c'));
  const warm = (await app.get('project')).calls.filter((call) => Number(call.covariates.temperature_c) >= 15);
  await app.enter('Lowest value shown', 15);
  await expect(app.button(`Select ${warm.length}`)).toBeVisible();
  await colour.selectOption('habitat');
  await page.getByRole('checkbox', { name: 'forest' }).click();
  await expect(app.button('Select 40')).toBeVisible();
  await page.getByLabel('Filter the map').fill('individual:bird-a');

  await app.button('Lasso').click();
  await app.drag(await mapOf(page).boundingBox(), [0.01, 0.01], [0.99, 0.01], [0.99, 0.99], [0.01, 0.99]);
  await expect(page.getByRole('heading', { name: '10 calls selected' })).toBeVisible();
  await app.enter('Label', 'odd');
  await app.button('Exclude').click();
  await expect(page.getByText('These results are out of date: the calls')).toBeVisible();
  const changed = (await app.get('project')).calls.filter((call) => call.excluded && call.label === 'odd');
  expect(changed.map((call) => call.covariates.individual)).toEqual(Array(10).fill('bird-A'));
  await app.checkAccessible();
  await app.button('Recordings').click();
  await expect(page.getByText('Results out of date')).toBeVisible();
  await app.button('Undo').click();
  await expect(page.getByText('out of date')).toBeHidden();
});

test('one call: its versions and neighbours, playback, and its place in the recording', async ({ app, page }) => {
  await app.startAnalysed();
  await app.hear(() => app.button('Show me one').click());
  await expect(app.button('Play')).toBeEnabled();
  const panel = page.getByRole('region', { name: 'Selected calls' });
  await expect(panel).toContainText(/Uncertainty\s+\d/);
  await expect(panel.getByRole('figure')).toContainText([/Original.*kHz/s, /Denoised.*ms/s, /Removed.*ms/s]);
  await expect(page.getByRole('region', { name: 'Synthetic neighbours' }).getByRole('button')).toContainText(
    Array(10).fill('synthetic'),
  );
  await app.checkAccessible();

  const { seconds, level } = await app.hear(() =>
    app
      .button(/^Play original/, panel)
      .first()
      .click(),
  );
  await expect(app.player).toHaveAttribute('data-state', 'idle');
  expect(level).toBeLessThan(1);
  expect(await app.player.locator('canvas').count()).toBeGreaterThan(0);
  await app.hear(() => page.keyboard.press('d'));
  await expect(app.player.locator('.tag')).toHaveText('Denoised');
  await expect(app.player).toHaveAttribute('data-state', 'idle');
  for (const [speed, slowdown] of [
    ['½', 2],
    ['¼', 4],
    ['⅛', 8],
  ]) {
    await page.getByLabel('Speed').selectOption(`${speed} speed`);
    expect((await app.hear(() => app.button('Play').click())).seconds).toBeCloseTo(slowdown * seconds, 3);
    await expect(app.player).toHaveAttribute('data-state', 'idle');
  }
  await page.getByLabel('Speed').selectOption('Full speed');
  await app.button('Loop').click();
  expect(await app.hear(() => app.button('Play').click())).toMatchObject({ loop: true, ended: false });
  expect(await app.hear(() => page.keyboard.press('d'))).toMatchObject({ loop: true, seconds });
  await app.button('Stop').click();
  await expect.poll(async () => (await app.sounds()).every((sound) => sound.ended)).toBe(true);
  await app.button('Loop').click();

  const similar = page.getByRole('region', { name: 'Similar real calls' }).getByRole('button').last();
  const id = await similar.getAttribute('title');
  await similar.click();
  await app.button('Enlarge').click();
  await expect(page.getByRole('dialog', { name: id }).getByRole('figure')).toHaveCount(3);
  await page.keyboard.press('Escape');
  await app.button('Show in recording').click();
  await expect(page.locator('rect.picked')).toHaveAttribute('data-id', id);
  await expect(page.getByRole('row', { selected: true })).toContainText(
    (await app.calls()).find((call) => call.id === id).startSeconds.toFixed(3),
  );
});

test('a morph is drawn on the map, and can be scrubbed, played and exported', async ({ app, page }) => {
  await app.startAnalysed();
  await app.button('Show me one').click();
  await app.button('Morph from here').click();
  await expect(page.getByText('Now click the call to morph into.')).toBeVisible();
  await page.getByRole('region', { name: 'Similar real calls' }).getByRole('button').nth(1).click();
  const film = page.getByRole('group', { name: 'Filmstrip' });
  await expect(app.button(/^Play synthetic/, film)).toHaveCount(7);
  await expect(mapOf(page).locator('.path polyline')).toHaveCount(33);
  await app.checkAccessible();
  await expect(app.player).toHaveAttribute('data-state', 'idle');
  await app.hear(() => page.getByLabel('Place along the morph').fill('0.75'));
  await expect(app.player).toContainText(/Synthetic\s+75% of the way/);
  await expect(app.player).toHaveAttribute('data-state', 'idle');
  const before = (await app.sounds()).length;
  await app.button('Play along').click();
  await expect(page.getByLabel('Place along the morph')).toHaveValue('1');
  await expect(app.button('Play along')).toBeVisible();
  expect(await app.sounds()).toHaveLength(before + 9);

  await app.button('Export').click();
  await expect(app.button('Choose a folder…')).toBeEnabled();
  await page.getByLabel(/Only the 1 selected/).check();
  await page.getByLabel(/steps of the morph/).check();
  await app.button('Choose a folder…').click();
  await app.choose(app.folder, 'o');
  await app.told('Exported to');
  expect(readdirSync(join(app.folder, 'o'))).toContain('path.csv');
});

test('the blind test hides the answers, then gives the score and its p-value', async ({ app, page }) => {
  await app.startAnalysed();
  await app.menu(/^Project/, 'Blind test');
  await app.button('10').click();
  await app.hear(() => app.button('Start listening').click());
  await expect(app.player.locator('.tag')).toHaveText('Real or synthetic?');
  await app.checkAccessible();
  for (let trial = 1; trial <= 10; trial++) {
    await expect(page.getByRole('heading', { name: `Call ${trial} of 10` })).toBeVisible();
    await page.keyboard.press('ArrowLeft');
  }
  const answers = page.getByRole('list', { name: 'Your answers' }).getByRole('listitem');
  await expect(answers).toHaveCount(10);
  const real = await answers.filter({ hasText: 'Real' }).count();
  const ways = [1, 10, 45, 120, 210, 252, 210, 120, 45, 10, 1].slice(real).reduce((sum, count) => sum + count);
  await expect(page.getByRole('heading', { name: `${real} of 10 right` })).toBeVisible();
  expect(Number((await page.getByText(/^p = /).first().innerText()).split(/[ ,]/)[2])).toBe(
    Number((ways / 1024).toPrecision(2)),
  );
});

test('Settings shows what was chosen; a setting can be overridden; and background alone is an outlier', async ({
  app,
  page,
}) => {
  await app.startAnalysed();
  await app.button('Settings').click();
  for (const name of [/Scree plot/, /Local eigenvalues/, /noise by round/])
    await expect(page.getByRole('img', { name }).locator('svg')).toBeVisible();
  await expect(page.getByLabel('Regression radius, δ')).toBeHidden();
  await page.getByText('Advanced', { exact: true }).click();
  await app.enter('Dimension, d', 4);
  await app.enter('Synthetic calls per call', 2);
  await expect(page.getByText('out of date: the settings')).toBeVisible();
  await app.checkAccessible();
  await app.button('Recordings').click();
  await app.drag(await page.locator('.sonogram .picture').boundingBox(), [0.01, 0.5], [0.035, 0.5]);
  await page.keyboard.press('Enter');
  await expect(app.button('Calls (81)')).toBeVisible();
  await app.button('Settings').click();
  await app.button('Run again').click();
  await app.told('Analysed 81 calls.');
  await expect(page.getByRole('heading', { name: 'Ways of varying: 4' })).toBeVisible();
  await expect(page.getByRole('list', { name: 'Summary' })).toContainText(/1[56]\d synthetic calls/);
  await expect(page.getByText('out of date')).toBeHidden();
  await app.button('Explore').click();
  await expect(
    page.getByRole('region', { name: 'Selected calls' }).getByText('Outlier', { exact: true }),
  ).toBeVisible();
  await expect(app.button(/\d outliers?/)).toBeVisible();
});
