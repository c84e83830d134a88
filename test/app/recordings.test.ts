import { appendFileSync, mkdirSync, readFileSync, renameSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { tone, writeSound } from '../api/sounds.js';
import { expect, test } from './support.js';

const picture = (page) => page.locator('.sonogram .picture');

/** The brightest place of the spectrogram, as shares of its width and height, and how bright it is. */
const brightest = (page) =>
  picture(page)
    .locator('canvas')
    .evaluate((canvas) => {
      const { data, width, height } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
      const light = (pixel) => data[4 * pixel] + data[4 * pixel + 1];
      const pixels = Array.from({ length: width * height }, (_, pixel) => pixel);
      const most = pixels.reduce((best, pixel) => Math.max(best, light(pixel)), 0);
      const lit = pixels.filter((pixel) => light(pixel) > 0.85 * most);
      const mean = (value) => lit.reduce((sum, pixel) => sum + value(pixel), 0) / lit.length;
      return {
        x: mean((pixel) => ((pixel % width) + 0.5) / width),
        y: mean((pixel) => (Math.floor(pixel / width) + 0.5) / height),
        most,
      };
    });

test('a tone is drawn at its true time and pitch, and calls are drawn, moved, resized, labelled and deleted', async ({
  app,
  page,
}) => {
  const samples = new Float32Array(4 * 32_000);
  samples.set(tone(4000, 32_000, 12_800), 89_600);
  writeSound(join(app.folder, 'in/tone.wav'), 32_000, samples);
  await app.start();
  await app.openFolder(join(app.folder, 'in'));
  await app.settled();
  const place = (x, y) => ({ x: expect.closeTo(x, 2), y: expect.closeTo(y, 2) });
  await expect.poll(() => brightest(page)).toMatchObject(place(3 / 4, 1 - 4 / 16));
  await app.display(() => app.enter('Highest (kHz)', 8));
  await expect.poll(() => brightest(page)).toMatchObject(place(3 / 4, 1 - 4 / 8));
  const drawn = () =>
    picture(page)
      .locator('canvas')
      .evaluate((canvas) => canvas.toDataURL());
  const before = await drawn();
  await app.display(() => page.getByLabel('Contrast').fill('25'));
  await expect.poll(drawn).not.toBe(before);

  const box = await picture(page).boundingBox();
  const marked = (start, end, low, high) =>
    expect
      .poll(() => app.calls())
      .toMatchObject([
        {
          startSeconds: expect.closeTo(start, 1),
          endSeconds: expect.closeTo(end, 1),
          lowHz: expect.closeTo(low, -2),
          highHz: expect.closeTo(high, -2),
        },
      ]);
  await app.drag(box, [0.25, 0.25], [0.5, 0.5]);
  await page.keyboard.press('Enter');
  await marked(1, 2, 4000, 6000);
  await expect(app.rows).toHaveCount(1);
  await app.drag(box, [0.4, 0.4], [0.775, 0.525]);
  await marked(2.5, 3.5, 3000, 5000);
  await expect(app.rows).toContainText(/2\.[45]/);
  await app.drag(box, [0.875, 0.5], [0.95, 0.5]);
  await marked(2.5, 3.8, 3000, 5000);
  await page.getByText('Edges of the box').click();
  await app.enter('Low (kHz)', 2.5);
  await marked(2.5, 3.8, 2500, 5000);
  await app.menu('Edit', 'Tighten');
  await app.told('Tightened 1 call.');
  expect(await app.calls()).toMatchObject([
    { startSeconds: expect.closeTo(2.8, 1), endSeconds: expect.closeTo(3.2, 1) },
  ]);
  await app.enter('Label', 'whistle');
  await expect(app.rows).toContainText('whistle');

  const [{ startSeconds, endSeconds }] = await app.calls();
  expect((await app.hear(() => app.rows.click())).seconds).toBeCloseTo(endSeconds - startSeconds, 4);
  await page.keyboard.press('Delete');
  await expect(app.rows).toHaveCount(0);
  await page.keyboard.press('ControlOrMeta+z');
  await expect(app.rows).toContainText('whistle');
  await app.button('Redo').click();
  await expect(app.rows).toHaveCount(0);
  await page.getByRole('application').press('n');
  await expect(app.rows).toHaveCount(1);
});

test('an hour-long file shows its end, and ultrasound is made audible', async ({ app, page }) => {
  const path = join(app.folder, 'in/a-hour.wav');
  const ending = Buffer.from(tone(2000, 8000, 800).buffer);
  writeSound(path, 8000, new Float32Array(0));
  const head = readFileSync(path);
  const bytes = 4 * 8000 * 3600;
  head.writeUInt32LE(head.length - 8 + bytes, 4);
  head.writeUInt32LE(bytes, head.length - 4);
  writeFileSync(path, head);
  truncateSync(path, head.length + bytes - ending.length);
  appendFileSync(path, ending);
  writeSound(join(app.folder, 'in/bat.wav'), 250_000, tone(45_000, 250_000, 12_500));
  await app.start();
  await app.openFolder(join(app.folder, 'in'));
  await app.button('File').click();
  await expect(page.getByRole('region', { name: 'Tools' })).toContainText('1:00:00 (28,800,000 samples)');
  for (const key of ['+', '+', '+', '+', '+', 'End']) await page.getByRole('application').press(key);
  await expect(page.locator('.axis.seconds')).toContainText('1:00:00.0');
  await app.settled();
  await expect
    .poll(() => brightest(page))
    .toMatchObject({ x: expect.closeTo(1 - 0.05 / 2.048, 2), y: expect.closeTo(0.5, 1) });

  await app.button(/^bat.wav/).click();
  expect((await app.hear(() => app.button('Play').click())).seconds).toBeCloseTo(0.4, 3);
  await expect(app.player).toContainText('Ultrasound: slowed 8×');
});

test('calls are detected with a preview, found from an example, and written as tables', async ({ app, page }) => {
  const folder = app.copyDemo('in');
  rmSync(join(folder, 'calls.csv'));
  await app.start();
  await app.openFolder(folder, 'Added 8 recordings.');
  await expect(page.getByText('10 calls in sight')).toBeVisible();
  await expect(page.locator('rect.preview')).toHaveCount(10);
  await app.checkAccessible();
  await page.getByText('Band and lengths').click();
  await app.enter('Shortest (ms)', 2000);
  await expect(page.locator('rect.preview')).toHaveCount(0);
  await app.button('Reset').click();
  await page.getByLabel('Label them').fill('tsip');
  await app.button('Detect in this recording').click();
  await app.told('Found 10 new calls.');

  await app.button('Select 10').click();
  await app.button('Find similar calls').click();
  await expect.poll(async () => (await app.calls()).length).toBeGreaterThan(20);
  const found = (await app.calls()).filter(({ excluded }) => !excluded);
  expect(found.length).toBeGreaterThan(20);
  expect(new Set(found.map(({ label }) => label))).toEqual(new Set(['tsip']));

  for (const [format, name, lines] of [
    [/Raven/, 'r.selections.txt', found.length + 1],
    [/Audacity/, 'a.labels.txt', 20],
  ]) {
    await app.menu('More for the table', 'Save the table…');
    await page.getByLabel(format).check();
    await app.button('Choose where…').click();
    await app.choose(app.folder, name);
    await app.told(name);
    expect(readFileSync(join(app.folder, name), 'utf8').trim().split('\n')).toHaveLength(lines);
  }
});

test('problems are listed, covariates join and sort, and hostile names stay text', async ({ app, page }) => {
  const [attack, label] = ['<img src=x onerror=alert(1)>', '../x'];
  const name = process.platform === 'win32' ? 'plain.wav' : `${attack}.wav`;
  const folder = app.copyDemo('demo');
  mkdirSync(join(app.folder, 'in'));
  renameSync(join(folder, 'simulated-bird-A-1.wav'), join(app.folder, 'in', name));
  writeFileSync(join(app.folder, 'in/broken.wav'), 'not sound');
  const rows = [`${name},0.3,0.6,${attack},9`, `${name},1,1.3,${label},10`, `${name},99,100,late,1`];
  writeFileSync(join(app.folder, 'in/calls.csv'), [`file,start_s,end_s,label,${attack}`, ...rows].join('\n'));
  writeFileSync(join(app.folder, 'sites.csv'), `file,site\n${name},marsh\n`);
  await app.start();
  await app.openFolder(join(app.folder, 'in'), 'Added 1 recording and 2 calls. See the 2 new problems');
  await expect(app.rows).toContainText([attack, label]);
  await app.button('Birds and sites…').click();
  await app.button('Join a sheet…').click();
  await app.checkAccessible();
  await app.button('sites.csv').click();
  await app.button('Next').click();
  await app.button('Join').click();
  await app.told('Joined');
  await app.button('Close').click();
  await expect(app.rows).toContainText(['marsh', 'marsh']);
  await app.button(attack).click();
  await expect(app.rows).toContainText([attack, label]);
  await app.button(attack).click();
  await expect(app.rows).toContainText([label, '0.300']);
  await app.rows.first().click();
  await app.checkAccessible();

  await app.button('File').click();
  await app.enter('Time offset (ms)', 50);
  await expect(app.rows).toContainText(['1.050', '0.350']);
  await app.button('Problems (2)').click();
  await expect(page.getByRole('group', { name: 'Problems' }).getByRole('listitem')).toContainText([
    /broken.wav/,
    /row 4: the call ends at 100/,
  ]);
  await expect(page.locator('img[src=x]')).toHaveCount(0);

  await app.button('Run').click();
  await expect(page.getByRole('alert')).toContainText(/at least \d+/);
});

test('a dropped folder is imported, and a channel can be chosen', async ({ app, page }) => {
  const path = join(app.folder, 'dropped/deep/stereo.wav');
  const right = tone(2000, 8000, 8000);
  writeSound(
    path,
    8000,
    Float32Array.from({ length: 16_000 }, (_, i) => (i % 2 ? right[i >> 1] : 0)),
  );
  const bytes = readFileSync(path);
  bytes.writeUInt16LE(2, 22);
  bytes.writeUInt32LE(8 * 8000, 28);
  bytes.writeUInt16LE(8, 32);
  writeFileSync(path, bytes);
  writeFileSync(join(app.folder, 'dropped/deep/stereo.txt'), '0.1\t0.4\tsong\n');
  await app.start();
  await expect(page.getByText('Drop your recordings here')).toBeVisible();
  const browser = await page.context().newCDPSession(page);
  const data = { items: [], files: [join(app.folder, 'dropped')], dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'])
    await browser.send('Input.dispatchDragEvent', { type, x: 600, y: 300, data });
  await app.told('Added 1 recording and 1 call.');
  await app.settled();
  expect((await brightest(page)).most).toBeLessThan(10);
  await app.button('File').click();
  await page.getByLabel('Channel').selectOption('2 of 2');
  await expect.poll(() => brightest(page)).toMatchObject({ y: expect.closeTo(0.5, 1) });
  await app.hear(() => app.rows.click());
});
