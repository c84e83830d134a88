import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { writeSongs } from '../support/songs.js';
import { expect, test } from './support.js';

test('a contour is corrected by an octave and by dragging, and undone', async ({ app, page }) => {
  await app.startAnalysed();
  await page.getByRole('application', { name: /Map/ }).press('ArrowLeft');
  const section = page.getByRole('region', { name: 'Pitch contour' });
  await expect(section).toContainText(/Confidence (9\d|100)%/);
  const drawn = async () => (await app.get('project')).calls.find(({ contour }) => contour)?.contour.hz;
  const mean = async () => Number((await section.innerText()).match(/mean ([\d.]+\d)/)[1]);
  const traced = await mean();
  await app.button('Octave down', section).click();
  await expect.poll(mean).toBeCloseTo(traced / 2, 2);
  expect((await app.get('project/status')).stale).toBeUndefined();
  await page.keyboard.press('Control+z');
  await expect.poll(mean).toBe(traced);

  await app.button(/larger picture/, section).click();
  const dialog = page.getByRole('dialog');
  const box = await dialog.getByRole('img').boundingBox();
  await app.drag(box, [0.4, 0.9], [0.6, 0.9]);
  await expect.poll(async () => (await drawn())?.filter((hz) => hz > 0 && hz < 2000).length).toBeGreaterThan(5);
  await page.keyboard.press('ControlOrMeta+z');
  await expect.poll(drawn).toBeUndefined();
  await page.keyboard.press('ControlOrMeta+Shift+z');
  await expect.poll(drawn).toBeDefined();
  await app.hear(() => page.keyboard.press('Space'));
  await app.button('Select', dialog).click();
  await app.drag(box, [0.35, 0.5], [0.65, 0.5]);
  await app.button('Erase', dialog).click();
  await expect.poll(async () => Math.min(...(await drawn()).filter(Boolean))).toBeGreaterThan(2000);
  await app.checkAccessible();
  await app.button('Reset', dialog).click();
  await expect.poll(drawn).toBeUndefined();
});

test('notes compared by their contours make songs, with transitions for each bird', async ({ app, page }) => {
  mkdirSync(join(app.folder, 'songs'));
  await app.start();
  await app.openFolder(writeSongs(join(app.folder, 'songs')));
  await app.button('Settings').click();
  await page.getByLabel('Compare calls by').selectOption('Pitch contour');
  await app.enter('Synthetic calls per call', 0);
  await app.button('Run').first().click();
  await app.told('Analysed');
  await app.button('Types').click();
  await app.button('Songs').click();
  await expect(page.getByRole('row', { name: /Notes in the song/ })).toContainText('3.5');
  await expect(page.getByRole('row', { name: /bird0 and bird2/ })).toContainText('0.50');
  await page.getByLabel('Sequences of').selectOption('bird2');
  await expect(page.getByRole('row', { name: /→/ })).toHaveCount(2);
  await expect(page.getByRole('img', { name: 'Transitions between types' }).locator('text')).toHaveCount(2);
  await app.checkAccessible();

  await app.button('Export').click();
  await expect(app.button('Choose a folder…')).toBeEnabled();
  await expect(page.getByRole('checkbox', { name: 'Pitch contour' })).toBeChecked();
  await page.getByRole('checkbox', { name: 'Cross-correlation' }).check();
  await app.button('Choose a folder…').click();
  await app.choose(app.folder, 'out');
  await app.told('Exported to');
  for (const name of ['distances/contour.csv', 'distances/cross-correlation.csv', 'figures/transitions.svg'])
    expect(existsSync(join(app.folder, 'out', name)), name).toBe(true);
});
