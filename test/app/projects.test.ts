import { copyFileSync, existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './support.js';

const FIXTURE = join(import.meta.dirname, '../project/fixtures/version-1.pipit');

test('a saved project reopens, plays its calls after the recordings move, and relinks them', async ({ app, page }) => {
  await app.start();
  await app.openFolder(app.copyDemo('field'));
  await app.rows.first().click();
  await app.enter('Label', 'mine');
  await app.settled();
  await app.menu(/^Project/, 'New project');
  await app.button('Save', page.getByRole('dialog')).click();
  await app.choose(app.folder, 'spring');
  await expect(app.button(/^spring.pipit/)).toBeVisible();

  renameSync(join(app.folder, 'field'), join(app.folder, 'archive'));
  await app.button(/^spring.pipit/).click();
  await expect(page.getByText('8 recordings cannot be found')).toBeVisible();
  await expect(app.rows.first()).toContainText('mine');
  await app.hear(() => app.rows.nth(1).click());
  await app.checkAccessible();
  await app.button('Find them…').click();
  await app.choose(app.folder);
  await app.told('Found 8 of 8 missing recordings.');
  await expect(page.getByRole('application', { name: /Spectrogram/ })).toBeVisible();
  await page.keyboard.press('ControlOrMeta+s');
  await app.told('Saved spring.');
  await expect(page).toHaveTitle('spring – Pipit');
});

test('after a crash, unsaved edits and results are recovered; bad files change nothing', async ({ app, page }) => {
  copyFileSync(FIXTURE, join(app.folder, 'old.pipit'));
  await app.start('old.pipit');
  await app.button('Show me one').click();
  await app.hear(() =>
    app
      .button(/^Play synthetic/)
      .first()
      .click(),
  );
  await app.enter('Label', 'unsaved');
  const recovery = join(app.folder, '.state/recovery');
  const copies = () => (existsSync(recovery) ? readdirSync(recovery, { recursive: true }).join() : '');
  await expect.poll(copies).toContain('results.pipit');

  await app.start();
  await expect(page.getByText('Pipit stopped with unsaved work: old, 13 calls')).toBeVisible();
  await app.button(/^old.pipit/).click();
  await expect(page.getByRole('application', { name: /Map/ })).toBeVisible();
  await app.button('Recover').click();
  await app.told('Your work is back.');
  await expect(app.button('Recover')).toBeHidden();
  await app.button('Show me one').click();
  await expect(page.getByLabel('Label', { exact: true })).toHaveValue('unsaved');

  const good = readFileSync(FIXTURE);
  const bad = { 'is damaged': good.subarray(0, 5000), 'newer Pipit': good.map((byte, at) => (at === 8 ? 9 : byte)) };
  for (const [message, bytes] of Object.entries(bad)) {
    writeFileSync(join(app.folder, 'bad.pipit'), bytes);
    await app.menu(/^Project/, 'Open…');
    await app.choose(join(app.folder, 'bad.pipit'));
    await app.button("Don't save").click();
    await expect(page.getByRole('alert')).toContainText(message);
    await expect(page.getByLabel('Label', { exact: true })).toHaveValue('unsaved');
  }
});

test("on the desktop, the page takes the menu's commands and uses the native dialogs", async ({ app, page }) => {
  await page.addInitScript((folder) => {
    const choose = async ({ purpose, name }) => {
      const body = JSON.stringify({ purpose, name, paths: [folder] });
      return (
        await (
          await fetch('api/picker', { method: 'POST', headers: { 'Content-Type': 'application/json' }, body })
        ).json()
      ).paths;
    };
    window.pipit = { choose, onCommand: (listener) => (window.command = listener) };
  }, app.copyDemo('field'));
  const command = (name) => page.evaluate((sent) => void window.command({ name: sent }), name);
  await app.start();
  await expect.poll(() => page.evaluate(() => typeof window.command)).toBe('function');
  await command('add-folder');
  await app.told('Added 8 recordings and 80 calls.');
  // The page is still asking for the first recording, and would be refused once that is gone.
  await expect(page.getByRole('application', { name: /Spectrogram/ })).toBeVisible();
  await app.settled();
  await command('undo');
  await expect(page.getByText('No recordings')).toBeVisible();
  await command('redo');
  await expect(app.button('Calls (80)')).toBeVisible();
  await command('save');
  await app.told('Saved Untitled.');
  expect(existsSync(join(app.folder, 'field/Untitled.pipit'))).toBe(true);
});
