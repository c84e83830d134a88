import { join } from 'node:path';
import { writeSound } from '../api/sounds.js';
import { addSweep, noise } from '../support/recordings.js';
import { expect, test } from './support.js';

const used = async (app) => (await app.calls()).filter(({ excluded }) => !excluded);
const series = (first, count, step, sweep = {}) => Array.from({ length: count }, (_, i) => [first + i * step, sweep]);

async function open(app, notes) {
  const samples = notes.reduce((sofar, [start, sweep]) => addSweep(sofar, 16_000, start, sweep), noise(160_000, 0.002));
  writeSound(join(app.folder, 'in/dawn.wav'), 16_000, samples);
  await app.start();
  await app.openFolder(join(app.folder, 'in'));
  await app.settled();
}

test('the far bird is excluded and brought back, and the calls go from notes to songs and back', async ({
  app,
  page,
}) => {
  await open(app, [...series(1, 5, 0.15), ...series(6, 5, 0.15), ...series(3.5, 3, 0.15, { amplitude: 0.012 })]);
  await expect(page.locator('rect.aside')).toHaveCount(3);
  await app.button('Detect in this recording').click();
  await app.told('Found 10 new calls. Excluded 3 faint or unlike sounds.');
  await app.button('Excluded (3)').click();
  await expect(app.rows).toHaveCount(3);
  await app.checkAccessible();
  await app.menu('More for the table', 'Include the 3 faint or unlike sounds');
  await expect(app.button('Calls (13)')).toBeVisible();
  await app.menu('More for the table', 'Exclude the 3 faint or unlike sounds');
  await app.button('Calls (10)').click();

  await app.button('Detect').click();
  await app.button('Join notes into songs').click();
  await app.told('The calls are now 2 songs.');
  expect(await app.calls()).toHaveLength(3);
  await app.button('Split songs into notes').click();
  await app.told('The calls are now 10 notes.');
  expect(new Set((await used(app)).map(({ covariates }) => covariates.song)).size).toBe(2);
  expect(await app.calls()).toHaveLength(13);
});

test('a deleted detection stays away until it is allowed again', async ({ app, page }) => {
  await open(app, series(1, 5, 0.15));
  const detect = async (outcome) => {
    await app.button('Detect').click();
    await app.button('Detect in this recording').click();
    await app.told(outcome);
  };
  await detect('Found 5 new calls.');
  await app.rows.nth(2).click();
  await page.keyboard.press('Delete');
  await detect('No new calls were found. Passed over 1 call that you had deleted.');
  await app.button('Allow them').click();
  await detect('Found 1 new call.');
});

test('a selection is searched, and boxes are merged and cut, by mouse and keyboard', async ({ app, page }) => {
  await open(app, [...series(1, 4, 0.5, { seconds: 0.3 }), ...series(6, 4, 0.5, { seconds: 0.3 })]);
  const box = await page.locator('.sonogram .picture').boundingBox();
  const at = (seconds) => [box.x + (seconds / 10) * box.width, box.y + 0.55 * box.height];
  const starts = async () => (await app.calls()).map(({ startSeconds }) => Math.round(10 * startSeconds) / 10);
  await app.drag(box, [0.55, 0.1], [0.85, 0.9]);
  await app.button('Make a call').click();
  await app.menu('Edit', 'Detect inside');
  await app.told('Found 4 new calls.');
  expect(await starts()).toEqual([6, 6.5, 7, 7.5]);

  await app.button('Select 4').click();
  await page.keyboard.press('j');
  await expect.poll(starts).toEqual([6]);
  await page.mouse.move(...at(6.9));
  await page.keyboard.press('x');
  await expect.poll(starts).toEqual([6, 6.9]);
  await app.menu('Edit', 'Cut in two');
  await page.mouse.click(...at(6.4));
  await expect.poll(starts).toEqual([6, 6.4, 6.9]);
  await page.keyboard.press('ControlOrMeta+z');
  await expect.poll(starts).toEqual([6, 6.9]);
});

test('examples sort out what was detected, and answers by keyboard change the other finds', async ({ app, page }) => {
  const wanted = series(0.3, 10, 0.4).map(([start], i) => [
    start,
    { seconds: 0.12, from: 2500, to: 4400 + 400 * (i % 4) },
  ]);
  const lookalike = series(4.5, 8, 0.4, { seconds: 0.12, from: 3100, to: 4500 });
  await open(app, [...wanted, ...lookalike, ...series(8, 3, 0.6, { seconds: 0.4, from: 4000, to: 3900 })]);
  await app.button('Detect in this recording').click();
  await app.told('Found 21 new calls.');
  await app.rows.first().click();
  for (const row of [1, 2, 3]) await app.rows.nth(row).click({ modifiers: ['ControlOrMeta'] });
  await page.getByText('Search options').click();
  await app.button('Keep only similar calls').click();
  await app.told('Excluded 3 calls as unlike the examples.');
  await expect(page.getByText('Is this one you want?')).toBeVisible();
  await app.checkAccessible();

  const doubt = ({ covariates }) => Math.abs(covariates.score - 0.5);
  let answers = 0;
  while ((await used(app)).length !== wanted.length && answers < 6) {
    const [next] = (await app.calls()).filter(({ review }) => review === 'open').sort((a, b) => doubt(a) - doubt(b));
    await expect(page.getByRole('region', { name: 'Tools' })).toContainText(next.id);
    await page.keyboard.press(next.startSeconds < 4.3 ? 'a' : 'r');
    await expect
      .poll(async () => (await app.calls()).filter(({ review }) => review !== 'open').length)
      .toBe(4 + ++answers);
    await app.settled();
  }
  expect(answers).toBeLessThan(6);
  const kept = async () => (await used(app)).map(({ startSeconds }) => startSeconds < 4.3);
  expect(await kept()).toEqual(Array(10).fill(true));
  await app.button('Search again with the answers').click();
  await app.told('No new calls were found.');
  expect(await kept()).toEqual(Array(10).fill(true));

  await app.menu('More for the table', /^Include the/);
  await expect.poll(async () => (await used(app)).length).toBeGreaterThan(12);
  const before = (await used(app)).length;
  await page.keyboard.press('r');
  await expect.poll(async () => (await used(app)).length).toBe(before - 1);
});
