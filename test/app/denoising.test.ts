import { crossedScenes, writeScenes } from '../support/passing.js';
import { expect, test } from './support.js';

test('overlapped calls are picked in one step, and the control is heard without a new run', async ({ app, page }) => {
  await app.start();
  await app.openFolder(writeScenes(crossedScenes(12), app.folder, { noise: 0.01 }).folder);
  await app.button('Run').click();
  await app.told('Analysed');
  const panel = page.getByRole('region', { name: 'Selected calls' });
  await page.getByRole('application', { name: /Map/ }).press('ArrowRight');
  await expect(panel).toContainText(/Borrowed \d/);

  const removed = async () =>
    parseFloat(
      await panel
        .getByTitle(/denoising took out/)
        .locator('b')
        .innerText(),
    );
  const usual = await removed();
  const asked = page.waitForRequest(/results\/sound.*thoroughness=0/);
  await app.hear(() => panel.getByRole('slider', { name: /gentle to thorough/ }).press('Home'));
  await asked;
  await expect.poll(removed).toBeLessThanOrEqual(usual);
  await expect(page.getByText('These results are out of date')).toBeVisible();
  expect((await app.get('project')).settings.thoroughness).toBe(0);

  await app.button('4 overlapped').click();
  await app.button(/^Exclude/, panel).click();
  await expect(page.getByText('4 excluded')).toBeVisible();
});
