import { defineConfig } from '@playwright/test';
import { systemChromium } from './scripts/browser.js';

export default defineConfig({
  testDir: 'test/app',
  globalSetup: './test/app/setup.ts',
  fullyParallel: true,
  workers: 2,
  reporter: 'list',
  // Nothing here is a test of speed, so the limits only stop a hang.
  timeout: 300_000,
  expect: { timeout: 60_000 },
  use: {
    viewport: { width: 1280, height: 720 },
    actionTimeout: 60_000,
    screenshot: 'only-on-failure',
    launchOptions: { executablePath: systemChromium() },
  },
});
