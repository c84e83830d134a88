import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from './support.js';

const GREAT_TITS = resolve(import.meta.dirname, '../../../shared/unmarked/great-tit');

test('great tits: from a bare folder to named birds, a checked repertoire and whole-song stimuli', async ({
  app,
  page,
}) => {
  if (!existsSync(GREAT_TITS)) console.warn('../shared is absent: skipping the great tits.');
  test.skip(!existsSync(GREAT_TITS));
  await page.setViewportSize({ width: 1366, height: 768 });
  await app.start();
  await app.openFolder(GREAT_TITS);
  await app.button('Birds and sites…').click();
  await page
    .getByLabel(/^individual of/)
    .first()
    .click();
  await page.keyboard.type('Ada\nBo\n');
  await app.button('Close').click();
  await app.button(/^Detect in all/).click();
  await app.told('Found');
  await app.button('Run').click();
  await app.told('Analysed');

  await app.button('Types').click();
  await app.hear(() => app.button(/^T1, /).click());
  await app.enter('Name of T1', 'teacher');
  await expect(app.button(/^teacher, /)).toHaveAttribute('aria-pressed', 'true');
  await app.button('Songs').click();
  await expect(page.getByRole('region', { name: /^Songs of/ }).getByRole('heading')).toHaveText(['Ada', 'Bo']);
  const song = await app.hear(() =>
    app
      .button(/^Song at .*teacher, teacher/)
      .first()
      .click(),
  );
  // A song is played in parts, and a late one would be taken for the next sound.
  await expect(page.getByLabel('Player')).toHaveAttribute('data-state', 'idle');
  await app.button('Stimuli…').click();
  await page.getByLabel('Change the pitch by (%)').fill('10');
  await page.getByLabel('Notes to change').selectOption('Only teacher');
  await app.settled();
  expect((await app.hear(() => app.button(/^10% higher/).click())).seconds).toBeGreaterThan(0.8 * song.seconds);
  await app.button('Choose a folder…').click();
  await app.choose(app.folder, 'out');
  await app.told('Wrote 2 synthetic sounds');
  expect(readFileSync(join(app.folder, 'out/stimuli.csv'), 'utf8')).toMatch(/synthetic-song-\w+-higher-10\.wav/);
});
