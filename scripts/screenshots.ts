// Takes the guide's pictures from the simulated demo: `npm run build && npx tsx scripts/screenshots.ts`.
import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { encodeWav } from '../src/audio/encode-wav.js';
import { DEMO_RATE, simulateCall, type Voice } from '../src/collection/demo/voice.js';
import { createRandom } from '../src/numerics/random.js';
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

/** One simulated recording, with a few kinds of call. */
async function writeMixture(into: string): Promise<string> {
  const kinds = [
    { count: 11, pitchHz: 6200, durationSeconds: 0.12, buzz: 0.02 },
    { count: 10, pitchHz: 2600, durationSeconds: 0.06, buzz: 0.25 },
    { count: 8, pitchHz: 4000, durationSeconds: 0.25, buzz: 0.08 },
    { count: 6, pitchHz: 8500, durationSeconds: 0.18, buzz: 0.12 },
    { count: 1, pitchHz: 3000, durationSeconds: 0.45, buzz: 0 },
  ].flatMap((kind) => new Array<Voice>(kind.count).fill(kind));
  const random = createRandom(0);
  const samples = Float32Array.from({ length: (kinds.length + 1) * DEMO_RATE }, () => 0.004 * random.normal());
  const rows = kinds.map((kind, i) => {
    const call = simulateCall({ ...kind, pitchHz: kind.pitchHz * (1 + 0.008 * random.normal()) }, random);
    call.forEach((value, at) => (samples[(i + 1) * DEMO_RATE + at] += 0.2 * value));
    return `simulated.wav,${i + 1},${i + 1 + call.length / DEMO_RATE}`;
  });
  await mkdir(into);
  await writeFile(join(into, 'simulated.wav'), encodeWav({ sampleRate: DEMO_RATE, samples }));
  await writeFile(join(into, 'calls.csv'), ['file,start_s,end_s', ...rows].join('\n'));
  return into;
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
  await press('habitat');
  await page.getByRole('group', { name: 'Real calls' }).waitFor();
  await shoot('variation');
  await press('Settings');
  await shoot('fit');

  await page.evaluate(`fetch('api/project/close', { method: 'POST' })`);
  await page.reload();
  await press('Choose a folder…');
  await page.getByLabel('Location').fill(await writeMixture(join(folder, 'simulated')));
  await page.getByRole('dialog').getByRole('button').last().click();
  await press('Dismiss');
  await press('Run');
  await press('Dismiss');
  await press('Types');
  await page.getByRole('button', { name: /^T2, / }).click();
  await page
    .getByRole('button', { name: /^Call / })
    .nth(1)
    .click();
  await shoot('types');
} finally {
  await browser.close();
  await server.stop();
  await rm(folder, { recursive: true, force: true });
}
