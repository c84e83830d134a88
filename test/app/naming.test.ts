import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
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

  await app.button('Types').click();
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
});
