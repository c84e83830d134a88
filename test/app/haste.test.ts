// A large project, or a busy laptop, answers more slowly than a practised user works.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './support.js';

/** Does several things while the first of their edits, or some other request, is still on its way. */
async function inHaste(page, actions, requests = '**/api/*/edit') {
  let release;
  const held = new Promise((resolve) => (release = resolve));
  await page.route(requests, (route) => held.then(() => route.continue()));
  await actions();
  release();
}

async function label(app, number, text) {
  await app.tile(number).click();
  await app.enter('Label', text);
}

const labelOf = async (app, number) => (await app.calls()).find(({ id }) => id.startsWith(`${number}_`)).label;

test('each call gets the label typed for it, also the same one, and proposals replace none', async ({ app, page }) => {
  await app.startSorted();
  await app.openTypes();
  const field = page.getByLabel('Label', { exact: true });
  await inHaste(page, async () => {
    await label(app, 0, 'seep');
    await label(app, 1, 'buzz');
    await app.tile(2).click();
    await expect(field).toHaveValue('');
    await app.enter('Label', 'buzz');
  });
  await expect(page.getByText('Pipit proposes 15 labels')).toBeVisible();

  await inHaste(page, async () => {
    await label(app, 3, 'mine');
    await app.button('Accept them').click();
    await app.tile(6).click();
    await field.fill('half');
  });
  await expect(app.tile(9)).toHaveText('seep');
  await expect(field).toHaveValue('half');
  await page.keyboard.type(' typed\n');
  await expect.poll(() => labelOf(app, 6)).toBe('half typed');
  expect(await labelOf(app, 3)).toBe('mine');
});

test('calls that are still being merged can be cut', async ({ app, page }) => {
  await app.start();
  await app.openFolder(app.copyDemo('field'));
  const [first, second] = await app.calls();
  await app.rows.first().click();
  await app.rows.nth(1).click({ modifiers: ['ControlOrMeta'] });
  await app.settled();
  await inHaste(page, () => page.keyboard.type('jx'));
  const middle = expect.closeTo((first.startSeconds + second.endSeconds) / 2, 3);
  await expect
    .poll(async () => (await app.calls()).slice(0, 2))
    .toMatchObject([
      { startSeconds: first.startSeconds, endSeconds: middle },
      { startSeconds: middle, endSeconds: second.endSeconds },
    ]);
});

test('each tick in the list of labels counts', async ({ app, page }) => {
  await app.startSorted();
  await app.openTypes();
  for (const [number, text] of ['a', 'b', 'c'].entries()) await label(app, number, text);
  await app.button('Settings').click();
  const box = (name) => page.getByRole('checkbox', { name: new RegExp(`^${name} ?1$`) });
  await expect(box('c')).toBeChecked();
  await inHaste(page, async () => {
    await box('a').click();
    await box('b').click();
  });
  await expect.poll(async () => (await app.get('project')).labels).toEqual(['', 'c']);
});

test('a project is not closed unasked while its only change is on its way', async ({ app, page }) => {
  await app.startAnalysed();
  await app.button('Show me one').click();
  await inHaste(page, async () => {
    await app.enter('Label', 'mine');
    await app.menu(/^Project/, 'New project');
  });
  await expect(page.getByRole('dialog', { name: 'Save the changes to demo?' })).toBeVisible();
});

test('an export waits for the columns, and so has the comparison that was asked for', async ({ app, page }) => {
  await app.startAnalysed();
  await app.button('Variation').click();
  await app.button('habitat').click();
  const exportAtOnce = async () => {
    await app.button('Export').click();
    await expect(app.button('Choose a folder…')).toBeDisabled();
  };
  await inHaste(page, exportAtOnce, /variation\/columns/);
  await expect(page.getByRole('checkbox', { name: 'habitat' })).toBeChecked();
  for (const name of [/^Report/, /^Original/, /^Denoised/, /^Synthetic/, /^Spectrograms/])
    await page.getByRole('dialog').getByRole('checkbox', { name }).uncheck();
  await app.button('Choose a folder…').press('Enter');
  await app.choose(app.folder, 'out');
  await app.told('Exported to');
  const { permanova } = JSON.parse(readFileSync(join(app.folder, 'out/statistics.json'), 'utf8'));
  expect(Object.keys(permanova)).toEqual(['habitat']);
});

test('each click on Coarser is a step', async ({ app, page }) => {
  await app.startSorted();
  await app.openTypes();
  await inHaste(page, () => app.button('Coarser').dblclick());
  await expect(page.getByRole('heading', { name: '1 type', exact: true })).toBeVisible();
});

test('Delete takes the box that was just drawn, although it has yet to arrive', async ({ app, page }) => {
  await app.start();
  await app.openFolder(app.copyDemo('field'));
  const before = await app.calls();
  await app.rows.first().click();
  await page.getByRole('application').focus();
  await inHaste(page, async () => {
    await page.keyboard.press('n');
    await page.keyboard.press('Delete');
  });
  await app.told('Deleted 1 call');
  expect(await app.calls()).toEqual(before);
});

test('the native menu does nothing behind a dialog', async ({ app, page }) => {
  await page.addInitScript(() => (window.pipit = { onCommand: (listener) => (window.command = listener) }));
  await app.startAnalysed();
  await app.button('Show me one').click();
  await app.enter('Label', 'mine');
  await app.button('Export').click();
  await expect.poll(async () => (await app.get('project/status')).undo).toBe('labelling');
  const before = await app.get('project/status');
  for (const name of ['undo', 'new', 'open', 'run']) await page.evaluate((name) => window.command({ name }), name);
  await expect(page.getByRole('dialog')).toHaveCount(1);
  expect(await app.get('project/status')).toMatchObject({ undo: 'labelling', jobs: before.jobs });
  await app.button('Cancel').click();
  await page.evaluate(() => window.command({ name: 'undo' }));
  await expect.poll(async () => (await app.get('project/status')).redo).toBe('labelling');
});

test('a new project does not stop running work unasked', async ({ app, page }) => {
  await app.start();
  await app.openFolder(app.copyDemo('field'));
  // The page goes on seeing the job as running.
  await page.route('**/project/status', async (route) => {
    const status = await (await route.fetch()).json();
    await route.fulfill({
      json: { ...status, jobs: [{ id: 0, title: 'Exporting', cancellable: true, state: 'running', fraction: 0 }] },
    });
  });
  await app.menu(/^Project/, 'New project');
  await expect(page.getByRole('dialog', { name: 'Pipit is still exporting' })).toBeVisible();
  await page.unrouteAll({ behavior: 'wait' });
});
