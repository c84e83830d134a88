import { join } from 'node:path';
import { tone, writeSound } from '../api/sounds.js';
import { addSweep, noise } from '../support/recordings.js';
import { expect, test } from './support.js';

const picture = (page) => page.locator('.sonogram .picture');
const time = (page) => page.getByLabel('Go to a time');
const shownSeconds = async (page) =>
  (await page.locator('.axis.seconds text').allTextContents()).map(Number.parseFloat);

async function open(app, samples, rate = 16_000) {
  writeSound(join(app.folder, 'in/dawn.wav'), rate, samples);
  await app.start();
  await app.openFolder(join(app.folder, 'in'));
  await app.settled();
}

test('playing goes on from the cursor to the end, without a seam, and the view follows', async ({ app, page }) => {
  await open(app, tone(2000, 16_000, 40 * 16_000));
  await picture(page).click({ position: { x: (await picture(page).boundingBox()).width / 2, y: 50 } });
  expect(Number(await time(page).inputValue())).toBeCloseTo(32.768 / 2, 0);
  await time(page).fill('0:31,5');
  await page.keyboard.press('Enter');
  await app.hear(() => page.keyboard.press('Space'));
  await expect(app.player).toContainText('dawn.wav, 31.50 to 40.00');
  await expect(app.player).toHaveAttribute('data-state', 'idle');
  const parts = await app.sounds();
  expect(parts.map(({ seconds }) => seconds)).toEqual([2, 2, 2, 2, 0.5]);
  for (const [index, { at }] of parts.slice(1).entries()) expect(at).toBeGreaterThanOrEqual(parts[index].at + 2 - 1e-9);
  expect(await shownSeconds(page)).toContain(40);

  await time(page).fill('10');
  await page.keyboard.press('Enter');
  await page.keyboard.press('Space');
  await expect.poll(async () => Number(await time(page).inputValue())).toBeGreaterThan(10.2);
  await page.keyboard.press('Space');
  await expect(app.player).toHaveAttribute('data-state', 'idle');
  expect(Number(await time(page).inputValue())).toBeGreaterThan(10.2);
  await time(page).fill('soon');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('alert')).toContainText('“soon” is not a time');
});

test('a stretch is heard and zoomed to without making a call; a call is measured as it is moved', async ({
  app,
  page,
}) => {
  const samples = noise(64_000, 0.001);
  for (const hertz of [2000, 6000])
    tone(hertz, 16_000, 4800, 0.3).forEach((value, i) => (samples[20_000 + i] += value));
  await open(app, samples);
  const box = await picture(page).boundingBox();
  expect((await app.hear(() => app.drag(box, [0.25, 0.625], [0.5, 0.875]))).seconds).toBeCloseTo(1, 1);
  await expect(app.player).toContainText(/to [23]\.?\d* kHz/);
  await app.checkAccessible();
  await app.button('Zoom to it').click();
  expect(Math.max(...(await shownSeconds(page)))).toBeLessThan(2.1);
  expect(await app.calls()).toEqual([]);

  await app.button('Make a call').click();
  await app.button('Whole recording').click();
  const cell = (title) => async () =>
    Number(
      await app.rows
        .locator('td')
        .nth((await page.getByRole('columnheader').allInnerTexts()).indexOf(title))
        .innerText(),
    );
  await expect.poll(cell('Peak (kHz)')).toBe(2);
  expect(await cell('90% duration (s)')()).toBeCloseTo(0.27, 2);
  await app.drag(box, [0.375, 0.75], [0.375, 0.25]);
  await expect.poll(cell('Peak (kHz)')).toBe(6);
  await app.hear(() => app.button('Hear its band').click());
  await expect(app.player).toContainText(/to [67]\.?\d* kHz/);
});

test('songs are bracketed, boxes carry their types, and calls are counted one way', async ({ app, page }) => {
  const samples = noise(160_000, 0.002);
  const kinds = [
    { from: 2000, to: 3000 },
    { from: 6000, to: 5000 },
  ];
  for (const song of [1, 4, 7])
    for (let note = 0; note < 6; note++) addSweep(samples, 16_000, song + 0.25 * note, kinds[note % 2]);
  await open(app, samples);
  await app.button('Detect in this recording').click();
  await expect(page.locator('g.song')).toHaveCount(3);
  await expect(page.getByRole('columnheader', { name: /score|call_level|song/ })).toHaveCount(0);
  await app.menu('More for the table', 'Show all columns');
  await expect(page.getByRole('columnheader', { name: /score|call_level|song/ })).toHaveCount(3);
  await app.button('Run').click();
  await app.told('Analysed 18 calls');
  await app.button('Recordings').click();
  await expect(picture(page).locator('text')).toHaveText(Array(18).fill(/^T[12]$/));
  const strokes = await page
    .locator('rect.call')
    .evaluateAll((boxes) => boxes.map((box) => getComputedStyle(box).stroke));
  expect(new Set(strokes).size).toBe(2);
  await expect(app.rows.first()).toContainText(/T[12]/);
  expect((await app.hear(() => page.locator('g.song').first().click())).seconds).toBeGreaterThan(1.25);
  await app.button('Exclude').click();
  await expect(app.button('Calls (12)')).toBeVisible();
  await expect(app.activity).toContainText('1 recording · 12 calls');

  const before = await app.calls();
  await app.drag(await page.locator('rect.call:not(.picked)').first().boundingBox(), [0.5, 0.5], [6, 0.5]);
  await expect(app.button('Make a call')).toBeVisible();
  expect(await app.calls()).toEqual(before);
});

test('the panes and the look of the spectrogram are kept for the next launch', async ({ app, page }) => {
  await page.setViewportSize({ width: 1366, height: 768 });
  await open(app, new Float32Array(160_000));
  const height = async () => (await picture(page).boundingBox()).height;
  const corner = () =>
    picture(page)
      .locator('canvas')
      .evaluate((canvas) => [...canvas.getContext('2d').getImageData(40, 40, 1, 1).data]);
  const before = await height();
  expect(before).toBeGreaterThan(350);
  await app.drag(
    await page.getByRole('separator', { name: 'Height of the table' }).boundingBox(),
    [0.5, 0.5],
    [0.5, 10.5],
  );
  await expect.poll(height).toBe(before + 60);
  await app.display(() => page.getByLabel('Greyscale').check());
  await expect.poll(() => app.get('project/preferences')).toMatchObject({ greyscale: true });

  await app.start();
  let release;
  const held = new Promise((resolve) => (release = resolve));
  await page.route(/recordings\/tile/, (route) => held.then(() => route.continue()));
  await app.openFolder(join(app.folder, 'in'));
  await expect(picture(page)).toHaveCSS('background-image', /repeating-linear-gradient/);
  expect((await corner())[3]).toBe(0);
  release();
  await expect.poll(corner).toEqual([255, 255, 255, 255]);
  expect(await height()).toBe(before + 60);

  await picture(page).hover();
  await page.keyboard.down('Control');
  for (let step = 0; step < 4; step++) await page.mouse.wheel(0, -150);
  const span = async () => (await shownSeconds(page)).at(-1) - (await shownSeconds(page))[0];
  await expect.poll(span).toBeLessThan(2.6);
  expect(await span()).toBeGreaterThan(1.9);
});
