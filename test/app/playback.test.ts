import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './support.js';

test('a selected call, and then a morph, become stimuli for playback', async ({ app, page }) => {
  const save = async (name, outcome) => {
    await app.button('Choose a folder…').click();
    await app.choose(app.folder, name);
    await app.told(outcome);
    return (
      readFileSync(join(app.folder, name, 'playlist.csv'), 'utf8')
        .trim()
        .split('\n').length - 1
    );
  };
  await app.startAnalysed();
  await app.button('Show me one').click();
  await app.button('Stimuli…').click();
  const pitch = page.getByLabel('Change the pitch by (%)');
  await pitch.fill('higher');
  await app.button('Choose a folder…').click();
  expect(await pitch.evaluate((input) => input.validationMessage)).toMatch(/from -50 to 100/);
  await pitch.fill('-10, 10%');
  await app.hear(() => app.button(/^10% higher/).click());
  await page.getByText('Level and playlist').click();
  await page.getByLabel('Repeats').fill('2');
  await app.checkAccessible();
  expect(await save('changed', 'Wrote 3 synthetic sounds')).toBe(6);

  await app.button('Morph from here').click();
  await page.getByRole('region', { name: 'Similar real calls' }).getByRole('button').nth(1).click();
  await app.settled();
  await app.button('Save as stimuli for playback').click();
  expect(await save('morph', 'Wrote 9 synthetic sounds')).toBe(27);
});

test('the export dialog says how large the dataset will be, and writes only what is ticked', async ({ app, page }) => {
  await app.startAnalysed();
  await app.button('Export').click();
  await expect(app.button('Choose a folder…')).toBeEnabled();
  const total = page.getByRole('dialog').getByRole('status');
  await expect(total).toHaveText(/About \d+ MB in all/);
  for (const name of [/^Report/, /^Original/, /^Denoised/, /^Synthetic/, /^Spectrograms/])
    await page.getByRole('dialog').getByRole('checkbox', { name }).uncheck();
  await expect(total).toHaveText(/About \d+ kB in all/);
  mkdirSync(join(app.folder, 'mine'));
  writeFileSync(join(app.folder, 'mine/calls.csv'), 'my own');
  await app.button('Choose a folder…').click();
  await app.choose(join(app.folder, 'mine'));
  await expect(page.getByRole('dialog').getByRole('alert')).toContainText('calls.csv');
  await app.button('Choose a folder…').click();
  await app.choose(app.folder, 'o');
  await app.told('Exported to');
  const files = readdirSync(join(app.folder, 'o'));
  expect(files).toEqual(expect.arrayContaining(['calls.csv', 'fit.json']));
  expect(files.filter((name) => /audio|report|figures|sheets|npz|synthetic/.test(name))).toEqual([]);
});
