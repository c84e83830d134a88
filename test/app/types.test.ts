import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { threeKinds } from '../support/simulated-calls.js';
import { expect, test } from './support.js';

const sizesOf = async (app) =>
  Object.fromEntries((await app.get('results')).types.map(({ name, size }) => [name, size]));
const hasTypes = (app, sizes) => expect.poll(() => sizesOf(app)).toEqual(sizes);

test('a mixed collection opens on the neighbour map, and one click opens a type’s own', async ({ app, page }) => {
  await app.startSorted();
  const map = page.getByRole('application', { name: /Map/ });
  await expect(page.getByLabel('Kind of map')).toHaveValue('neighbours');
  await expect(page.getByRole('group', { name: 'Colours' }).getByRole('checkbox')).toHaveText(['T1', 'T2', 'T3']);
  await page.getByLabel('Spectrograms', { exact: true }).check();
  await expect.poll(() => map.getByRole('img').locator('canvas[width]').count()).toBeGreaterThanOrEqual(3);
  for (const [query, count] of [
    ['length_s>0.2', 6],
    ['peak_freq_hz > 3000', 12],
    ['peak>3000 length<0.2 snr>10', 6],
    ['snr_db>10 type:t2', 6],
  ]) {
    await page.getByLabel('Filter the map').fill(query);
    await expect(app.button(`Select ${count}`)).toBeVisible();
  }
  await page.getByLabel('Filter the map').fill('loudness>3');
  await expect(page.getByText('No column is called loudness')).toBeVisible();
  await app.button('Clear them').click();
  await app.button('Show me one').click();
  await app.button('Map of T1').click();
  await expect(map).toContainText(/PC 1 \(\d+% of the variation in this type/);
  await expect(app.button('Select 6')).toBeVisible();
  await app.checkAccessible();
});

test('types are cut, renamed, merged, split and moved by mouse and keyboard, with undo', async ({ app, page }) => {
  await app.startSorted();
  await app.openTypes();
  await expect(page.getByRole('heading', { name: '3 types' })).toBeVisible();
  await expect(app.button(/^Call /)).toHaveCount(18);
  await app.button('Coarser').click();
  await expect(page.getByRole('heading', { name: '2 types' })).toBeVisible();
  await app.button('Back to the 3 found').click();
  await hasTypes(app, { T1: 6, T2: 6, T3: 6 });

  await app.hear(() => app.tile(0).click());
  await app.checkAccessible();
  await page.keyboard.press('r');
  await expect(page.getByLabel('Name of T1')).toBeFocused();
  await page.keyboard.type('<whistle>');
  await page.keyboard.press('Enter');
  await hasTypes(app, { '<whistle>': 6, T2: 6, T3: 6 });
  await expect(app.button('Coarser')).toBeDisabled();
  await expect(page.getByText('These would undo your names')).toBeVisible();
  await page.getByLabel('Merge T3 into').selectOption('T2');
  await hasTypes(app, { '<whistle>': 6, T2: 12 });
  await app.button('Split', page.getByRole('group', { name: 'Type T2' })).click();
  await hasTypes(app, { '<whistle>': 6, T2: 6, T4: 6 });

  await app.tile(0).dragTo(page.getByRole('group', { name: 'Type T2' }));
  await hasTypes(app, { '<whistle>': 5, T2: 7, T4: 6 });
  await app.button('Most doubtful first').click();
  await expect(app.button(/^Call /).nth(5)).toHaveAccessibleName(/^Call 0_/);
  await app.button('Undo').click();
  await hasTypes(app, { '<whistle>': 6, T2: 6, T4: 6 });

  await app.settled();
  await app
    .button(/^Call /)
    .first()
    .click();
  await app.hear(() => page.keyboard.press('Shift+ArrowRight'));
  await page.keyboard.press('n');
  await hasTypes(app, { '<whistle>': 4, T2: 6, T4: 6, T5: 2 });
  await page.getByLabel('Move to').selectOption('<whistle>');
  await hasTypes(app, { '<whistle>': 6, T2: 6, T4: 6 });
  await app.tile(1).click();
  await page.keyboard.press('u');
  await expect(page.getByRole('group', { name: 'Type Unsorted' })).toContainText('1 call');
  await app.tile(2).click();
  await page.keyboard.press('Delete');
  await expect(app.tile(2)).toContainText('Excluded');

  // New recordings: three more whistles, which must take the name that the user gave.
  await app.button('Recordings').click();
  await app.menu('Add', /older/);
  await app.choose(
    app.writeBirds(
      'more',
      threeKinds(3)
        .filter((_, i) => i % 3 === 0)
        .map((voice, i) => ({ ...voice, seed: 90 + i })),
    ),
  );
  await app.told('Added');
  await app.button('Run').click();
  await app.told('Added 3 new calls to the map. The other 17 keep their places.');
  expect(await sizesOf(app)).toMatchObject({ '<whistle>': 9, '': 1 });

  await app.button('Export').click();
  await page.getByRole('dialog').getByRole('button').last().click();
  await app.choose(app.folder, 'out');
  await app.told('Exported');
  expect(readFileSync(join(app.folder, 'out/calls.csv'), 'utf8').match(/<whistle>/g)).toHaveLength(9);
  expect(readFileSync(join(app.folder, 'out/report.html'), 'utf8')).toMatch(
    /Is the repertoire complete[^]*<h3>&lt;whistle&gt;<\/h3>.*9 calls/,
  );
});

test('a few labels bring proposals, a wrong one is pointed out, and labels can stand for the types', async ({
  app,
  page,
}) => {
  await app.startSorted();
  await app.openTypes();
  for (const [number, label] of [
    [0, 'seep'],
    [1, 'buzz'],
    [2, 'buzz'],
  ]) {
    await app.tile(number).click();
    await app.enter('Label', label);
  }
  await expect(page.getByText('Pipit proposes 15 labels')).toBeVisible();
  await expect(app.tile(3)).toContainText('seep?');
  await app.button('Accept them').click();
  await expect(app.tile(3)).toHaveText('seep');
  await app.tile(3).click();
  await expect(page.getByLabel('Label', { exact: true })).toHaveValue('seep');
  await app.enter('Label', 'buzz');
  await app.button('Show only those').click();
  await expect(app.button(/^Call /)).toHaveText(['buzz → seep?']);
  await page.getByLabel('Use my labels as the types').check();
  await hasTypes(app, { buzz: 13, seep: 5 });
  expect(new Set((await app.get('project')).calls.map(({ labelledOn }) => labelledOn))).toEqual(new Set(['types']));
});

test('an opened type stays open under a new name, and gives way to all the calls once it is merged', async ({
  app,
  page,
}) => {
  await app.startSorted();
  await app.openTypes();
  await app.button('Map', page.getByRole('group', { name: 'Type T3' })).click();
  await expect(app.button('Select 6')).toBeVisible();
  await app.settled();
  await app.button('Types').click();
  await app.enter('Name of T3', 'trill');
  await expect(page.getByLabel('Name of trill')).toBeVisible();
  const dialog = page.getByRole('dialog');
  await app.button('Export').click();
  await expect(app.button('Choose a folder…')).toBeEnabled();
  await expect(dialog).toContainText('Keep the statistics to the type “trill”');
  await app.button('Cancel').click();

  await page.getByLabel('Merge trill into').selectOption('T1');
  await expect(page.getByRole('heading', { name: '2 types' })).toBeVisible();
  await app.button('Export').click();
  await expect(app.button('Choose a folder…')).toBeEnabled();
  await expect(dialog).not.toContainText(/Keep the statistics|will lack/);
});
