import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { evenly } from '../support/simulated-calls.js';
import { writeSongs } from '../support/songs.js';
import { expect, test } from './support.js';

test('a hundred types are on one screen, and one opens on a click', async ({ app, page }) => {
  const folder = app.writeBirds(
    'birds',
    evenly(100).map((position) => ({ pitchHz: 2500 + 4000 * position, durationSeconds: 0.05, buzz: 0.02 })),
  );
  const lines = readFileSync(join(folder, 'calls.csv'), 'utf8').split('\n');
  writeFileSync(join(folder, 'calls.csv'), lines.map((line, row) => `${line},${row ? `n${row}` : 'label'}`).join('\n'));
  await app.start();
  await app.openFolder(folder);
  await app.button('Settings').click();
  await app.enter('Synthetic calls per call', 0);
  await app.button('Run').click();
  await app.told('Analysed 100 calls');
  await app.button('Types').click();
  await page.getByLabel('Use my labels as the types').check();
  const repertoire = page.getByRole('group', { name: 'Repertoire' });
  await expect(repertoire.getByRole('button')).toHaveCount(100);
  await expect(app.button(/^Call /)).toHaveCount(0);
  await expect(page.locator('.summary')).toContainText('100');
  await app.settled();
  expect(await repertoire.evaluate((box) => box.scrollHeight - box.clientHeight)).toBe(0);
  await app.hear(() => app.button('n100, 1 call').click());
  await expect(app.button(/^Call /)).toHaveText(['n100']);
  await expect(app.button('n100, 1 call')).toBeInViewport();
  await app.tile(99).dragTo(app.button('n99, 1 call'));
  await expect(app.button('n99, 2 calls')).toBeVisible();
});

test('songs are strips of notes, bird by bird, that play and become stimuli', async ({ app, page }) => {
  mkdirSync(join(app.folder, 'songs'));
  await app.start();
  await app.openFolder(writeSongs(join(app.folder, 'songs')));
  await app.button('Run').click();
  await app.told('Analysed');
  await app.button('Types').click();
  await app.button('Songs').click();
  await expect(page.getByRole('region', { name: /^Songs of/ }).getByRole('heading')).toHaveText([
    /bird0/,
    /bird1/,
    /bird2/,
    /bird3/,
  ]);
  const song = app.button(/^Song at/, page.getByRole('region', { name: 'Songs of bird0' })).first();
  const ids = await song.locator('[data-id]').evaluateAll((notes) => notes.map((note) => note.dataset.id));
  const notes = (await app.calls()).filter(({ id }) => ids.includes(id));
  expect((await app.hear(() => song.click())).seconds).toBeCloseTo(notes.at(-1).endSeconds - notes[0].startSeconds, 3);
  await expect(page.getByText(`${notes.length} calls selected`)).toBeVisible();
  await app.checkAccessible();

  await app.button('Stimuli…').click();
  await expect(page.getByLabel('The whole song')).toBeChecked();
  await page.getByLabel('Change the duration by (%)').fill('50');
  await page.getByLabel('Notes to change').selectOption({ index: 1 });
  await app.settled();
  const [control, longer] = [
    await app.hear(() => app.button(/^Control/).click()),
    await app.hear(() => app.button(/^50% longer/).click()),
  ];
  // Two of its four notes of 60 ms are of one type.
  expect(longer.seconds - control.seconds).toBeCloseTo(0.06, 2);
  await expect(app.player).toContainText('Synthetic');
  await app.checkAccessible();
  await app.button('Choose a folder…').click();
  await app.choose(app.folder, 'out');
  await app.told('Wrote 2 synthetic sounds');
  expect(readFileSync(join(app.folder, 'out/stimuli.csv'), 'utf8')).toMatch(/-longer-50,.*,4,(1 3|2 4)\r?\n/);
});
