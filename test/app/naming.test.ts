import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeSound } from '../api/sounds.js';
import { addSweep, noise } from '../support/recordings.js';
import { threeKinds } from '../support/simulated-calls.js';
import { expect, test } from './support.js';

/** Three calls of each of some kinds. */
const callsOf = (kinds, seed) =>
  threeKinds(3)
    .filter((_, i) => kinds.includes(i % 3))
    .map((voice, i) => ({ ...voice, seed: seed + i }));

test('birds are followed through two additions: named, reviewed and exported, on a map that stays', async ({
  app,
  page,
}) => {
  const folder = app.writeBirds('april', [...callsOf([0, 2], 0), ...callsOf([0, 2], 10)]);
  const [header, ...lines] = readFileSync(join(folder, 'calls.csv'), 'utf8').split('\n');
  const named = lines.map((line, i) => `${line},${i < 6 ? ['Ada', '<Bo>'][i % 2] : ''}`);
  writeFileSync(join(folder, 'calls.csv'), [`${header},bird`, ...named].join('\n'));
  await app.start();
  await app.openFolder(folder);
  await app.button('Run').click();
  await app.told('Analysed 12 calls');
  const add = async (name, voices, outcome) => {
    await app.button('Recordings').click();
    await app.menu('Add', /older/);
    await app.choose(app.writeBirds(name, voices));
    await app.told(/Added \d+ recordings/);
    await app.button('Run').click();
    await app.told(outcome);
    await app.button('Types').click();
  };
  const birds = async () => (await app.calls()).map(({ covariates }) => covariates.bird ?? '');
  const types = async () => {
    const { calls, types } = await app.get('results');
    return calls.map(({ type }) => types[type].name);
  };
  /** Each type's colour, in the repertoire. */
  const colours = async (last) => {
    await expect(app.button(new RegExp(`^${last}, `))).toBeVisible();
    const swatches = page.locator('button .caption .swatch');
    const pair = (swatch) => [swatch.nextElementSibling.textContent, swatch.style.background];
    return Object.fromEntries(await Promise.all((await swatches.all()).map((swatch) => swatch.evaluate(pair))));
  };

  await app.button('Types').click();
  const { T1, T2 } = await colours('T2');
  await app.button(/^T1, /).click();
  await page.getByLabel('Name of T1').fill('whistle');
  await page.keyboard.press('Enter');
  expect(await colours('whistle')).toEqual({ whistle: T1, T2 });
  await app.button('Names').click();
  await expect(page.getByText('With whole recordings held out, 100% of 6 known calls')).toBeVisible();
  const row = page.getByRole('listitem').first();
  await app.hear(() => app.button(/^Play/, row).last().click());
  await app.checkAccessible();
  await app.button(/^It is/, row).click();
  await expect(page.getByLabel('Calls to review')).toContainText('All (5)');
  const before = await types();

  await add('may', [...callsOf([0], 20), ...callsOf([0], 30)], 'Added 6 new calls to the map. The other 12 keep');
  await expect(page.getByRole('listitem').getByText('new', { exact: true })).toHaveCount(6);
  const chirps = [0, 1, 2, 3].map((i) => ({ pitchHz: 5000 + 20 * i, durationSeconds: 0.05, buzz: 0.2, seed: 40 + i }));
  await add('june', chirps, 'Added 4 new calls to the map, with 1 new type.');
  expect(await types()).toEqual([...before, ...Array(6).fill(before[0]), ...Array(4).fill('T3')]);
  await page.getByLabel('Calls to review').selectOption('Stranger 1 (4)');
  await page.getByLabel('Name for all 4').fill('Cy');
  await page.keyboard.press('Enter');
  await expect.poll(async () => (await birds()).slice(18)).toEqual(Array(4).fill('Cy'));
  expect((await app.calls()).at(-1).covariates.bird_source).toBe('predicted');
  await app.button('Undo').click();
  await expect(page.getByLabel('Calls to review')).toContainText('Stranger 1 (4)');

  await app.button('Repertoire').click();
  const coloured = await colours('T3');
  expect(coloured).toMatchObject({ whistle: T1, T2 });
  expect(new Set(Object.values(coloured)).size).toBe(3);
  await app.button('Show only the new').click();
  await expect(app.button(/^Call .*, new$/)).toHaveCount(4);
  await expect(app.button(/^Call /)).toHaveCount(4);
  await app.button('Export').click();
  await expect(page.getByLabel(/Also the predicted bird/)).toBeChecked();
  await page.getByRole('dialog').getByRole('button').last().click();
  await app.choose(app.folder, 'out');
  await app.told('Exported');
  expect(readFileSync(join(app.folder, 'out/heard.csv'), 'utf8').match(/stranger 1,TRUE,,[^,]*,1,/g)).toHaveLength(4);

  const grown = await types();
  await app.button('Make a fresh map…').click();
  await app.button('Make it').click();
  await app.told('Analysed 22 calls');
  expect(await types()).toEqual(grown);

  await page.keyboard.press('ControlOrMeta+s');
  await app.choose(app.folder, 'spring');
  await app.told('Saved spring.');
  await app.start('spring.pipit');
  await app.button('Types').click();
  expect(await colours('T3')).toEqual(coloured);
});

test('only the recordings with no calls are searched, and one where nobody sang is a zero', async ({ app, page }) => {
  const write = (name, starts) =>
    writeSound(
      join(app.folder, name),
      16_000,
      starts.reduce((samples, start) => addSweep(samples, 16_000, start, {}), noise(96_000, 0.002)),
    );
  const starts = [0.5, 1, 1.5, 2, 2.5, 3, 3.5, 4];
  write('may/2024-05-01.wav', starts);
  // The last two notes are left unmarked, and would be found if this recording were searched.
  const marks = starts.slice(0, 6).map((start) => `2024-05-01.wav,${start},${start + 0.1},Ada`);
  writeFileSync(join(app.folder, 'may/calls.csv'), ['file,start_s,end_s,bird', ...marks].join('\n'));
  write('june/2024-06-01.wav', starts.slice(0, 5));
  write('june/2024-06-02.wav', []);
  await app.start();
  await app.openFolder(join(app.folder, 'may'));
  await app.button('Run').click();
  await app.told('Analysed 6 calls');
  await app.button('Recordings').click();
  await app.menu('Add', /older/);
  await app.choose(join(app.folder, 'june'));
  await app.told('Added 2 recordings');
  await app.button('Detect').click();
  await app.button('Detect in the 2 recordings with no calls').click();
  await app.told('Found 5 new calls.');
  const days = (await app.calls()).map(({ recording }) => recording.slice(-9, -4));
  expect(days).toEqual([...Array(6).fill('05-01'), ...Array(5).fill('06-01')]);
  await app.button('Run').click();
  await app.told('Added 5 new calls to the map');

  await app.button('Types').click();
  await app.button('Names').click();
  await expect(page.getByLabel('Calls to review')).toContainText('Ada? (5)');
  await app.button('Export').click();
  await page.getByRole('dialog').getByRole('button').last().click();
  await app.choose(app.folder, 'out');
  await app.told('Exported');
  const heard = readFileSync(join(app.folder, 'out/heard.csv'), 'utf8').match(/2024-[\d-]+,\d/g);
  expect(heard).toEqual(['2024-05-01,1', '2024-06-01,1', '2024-06-02,0']);
});
