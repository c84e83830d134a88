import { expect, test } from './support.js';

/** Controls that are squeezed, off the window's side, or under something else once scrolled to. */
const unusable = (page) =>
  page.evaluate(() =>
    [...document.querySelectorAll('button, input, select')].flatMap((control) => {
      if (!control.checkVisibility() || control.closest('thead')) return [];
      const { left, right, width } = control.getBoundingClientRect();
      control.scrollIntoView({ block: 'nearest' });
      const box = control.getBoundingClientRect();
      const top = document.elementFromPoint(box.x + box.width / 2, box.y + box.height / 2);
      const least = control.matches('[type=search]') ? 100 : control.matches('[type=range]') ? 60 : 12;
      const isUsable = left >= 0 && right <= innerWidth && width >= least && control.contains(top);
      return isUsable ? [] : control.outerHTML.slice(0, 160);
    }),
  );

test('at 1024 × 640 every control can be used, also while a message shows', async ({ app, page }) => {
  await page.setViewportSize({ width: 1024, height: 640 });
  await app.startAnalysed();
  await app.button('Show me one').click();
  for (const key of ['m', 'ArrowRight', 'm']) await page.getByRole('application').press(key);
  for (const view of await page.getByRole('navigation', { name: 'Views' }).getByRole('button').all()) {
    await view.click();
    await app.settled();
    await page.keyboard.press('ControlOrMeta+s');
    await app.told('Saved');
    expect(await unusable(page)).toEqual([]);
    expect(await page.evaluate(() => [document.body.scrollWidth, document.body.scrollHeight])).toEqual([1024, 640]);
  }
  await page.keyboard.press('ControlOrMeta+Shift+s');
  await app.choose(app.folder, 'a long name for the dawn chorus of 2024');
  await app.told('Saved a long name');
  await app.button('Explore').click();
  await app.button('Exclude').click();
  await expect(app.button('Run again')).toBeVisible();
  expect(await unusable(page)).toEqual([]);
});

test('after Enter, undo and redo in a field change the data too; before it, only the typing', async ({ app, page }) => {
  await app.startAnalysed();
  await app.button('Show me one').click();
  const field = page.getByLabel('Label', { exact: true });
  const shown = async (label, relabelled) => {
    await expect(field).toHaveValue(label);
    await expect
      .poll(async () => (await app.get('project')).calls.filter((call) => call.label === 'tsip').length)
      .toBe(relabelled);
  };
  await field.selectText();
  await page.keyboard.type('tsip');
  await page.keyboard.press('Enter');
  await shown('tsip', 1);
  await page.keyboard.press('ControlOrMeta+z');
  await shown('simulated call', 0);
  await page.keyboard.press('ControlOrMeta+Shift+z');
  await shown('tsip', 1);
  await page.keyboard.type('x');
  await page.keyboard.press('ControlOrMeta+z');
  await shown('tsip', 1);

  await app.button('Settings').click();
  const number = page.getByLabel('Synthetic calls per call');
  await number.fill('3');
  await page.keyboard.press('Enter');
  await expect.poll(async () => (await app.get('project')).settings.synthetic).toBe(3);
  await page.keyboard.press('ControlOrMeta+z');
  await expect(number).toHaveValue('');
  expect((await app.get('project')).settings.synthetic).toBeUndefined();
});
