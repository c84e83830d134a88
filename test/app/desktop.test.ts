import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { _electron, expect, test } from '@playwright/test';

/** Read from its package, since importing that would try to download it. */
function findElectron() {
  const pathFile = 'node_modules/electron/path.txt';
  return (
    process.env.PIPIT_ELECTRON ||
    (existsSync(pathFile) && join('node_modules/electron/dist', readFileSync(pathFile, 'utf8').trim()))
  );
}

test('real Electron opens the demo, analyses it and plays a synthetic call', async () => {
  const executablePath = findElectron();
  const canRun = executablePath && (process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
  if (process.env.PIPIT_REQUIRE_ELECTRON) expect(canRun, "Electron's binary and a display").toBeTruthy();
  if (!canRun) console.warn("Electron's binary or a display is absent: skipping the desktop smoke test.");
  test.skip(!canRun);

  const env = { ...process.env, PIPIT_HOME: test.info().outputPath('state') };
  const app = await _electron.launch({ executablePath, args: ['dist/electron.cjs'], env });
  try {
    const page = await app.firstWindow();
    const errors = [];
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    expect(await page.evaluate(() => [typeof window.pipit, typeof window.require])).toEqual(['object', 'undefined']);
    for (const name of [/^Open the demo$/, /^Run$/, /^Show me one$/, /^Loop$/, /^Play synthetic/])
      await page.getByRole('button', { name }).first().click({ timeout: 240_000 });
    await expect(page.locator('footer')).toHaveAttribute('data-state', 'playing');
    expect(errors).toEqual([]);
  } finally {
    // Closing would ask about the unsaved results.
    app.process().kill('SIGKILL');
  }
});
