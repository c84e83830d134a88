// Takes the guide's pictures from the simulated demo: `npm run build && npx tsx scripts/screenshots.ts`.
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { servePipit, systemChromium } from './browser.js';

const folder = await mkdtemp(join(tmpdir(), 'pipit-screenshots-'));
const server = await servePipit(folder);
const browser = await chromium.launch({ executablePath: systemChromium() });
const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
page.setDefaultTimeout(300_000);

const press = (name: string): Promise<void> => page.getByRole('button', { name, exact: true }).click();

async function shoot(name: string): Promise<void> {
  await page.mouse.move(0, 0);
  await page.waitForTimeout(500);
  await page.locator('[aria-busy=true], footer:not([data-state=idle])').first().waitFor({ state: 'detached' });
  await page.screenshot({ path: `docs/images/${name}.png`, style: ':focus-visible { outline: none !important }' });
}

async function walkMap(...keys: string[]): Promise<void> {
  for (const key of keys) await page.getByRole('application').press(key);
}

try {
  await page.goto(server.address);
  await press('Open the demo');
  await press('Dismiss');
  await page.getByRole('row').nth(2).click();
  await shoot('recordings');

  await press('Run');
  await press('Dismiss');
  await walkMap('ArrowLeft', 'ArrowLeft', 'ArrowUp', 'ArrowUp', 'ArrowUp');
  await shoot('explore');
  await press('Correct the contour in a larger picture');
  await shoot('contour');
  await press('Close');

  await page.emulateMedia({ colorScheme: 'dark' });
  await page.getByRole('checkbox', { name: 'Denoised' }).check();
  await page.getByRole('combobox', { name: 'Colour' }).selectOption('temperature_c');
  await walkMap('m', ...Array<string>(14).fill('ArrowDown'), ...Array<string>(14).fill('ArrowRight'), 'm');
  const anyway = page.getByRole('button', { name: 'Morph anyway' });
  await anyway.or(page.getByLabel('Place along the morph')).waitFor();
  if (await anyway.isVisible()) await anyway.click();
  await page.getByLabel('Place along the morph').fill('0.5');
  await shoot('morph');

  await page.emulateMedia({ colorScheme: 'light' });
  await press('Variation');
  await page
    .getByRole('button', { name: /^Play synthetic/ })
    .first()
    .waitFor();
  await shoot('variation');
  await press('Fit');
  await shoot('fit');
} finally {
  await browser.close();
  await server.stop();
  await rm(folder, { recursive: true, force: true });
}
