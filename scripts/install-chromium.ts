// Makes sure that the browser tests have a Chromium.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { chromium } from '@playwright/test';
import { systemChromium } from './browser.js';

/** Debian's package comes first where it can be had, since it brings the system libraries that it needs. */
const FROM_DEBIAN =
  'apt-get -o Acquire::Retries=5 update -qq && DEBIAN_FRONTEND=noninteractive apt-get -o Acquire::Retries=5 install -y -qq --no-install-recommends chromium';
const canUseDebian = process.getuid?.() === 0 && existsSync('/etc/debian_version');
const found = (): boolean => systemChromium() !== undefined || existsSync(chromium.executablePath());

for (const command of [...(canUseDebian ? [FROM_DEBIAN] : []), 'npx playwright install chromium'])
  if (!found()) spawnSync(command, { shell: true, stdio: 'inherit' });

if (!found()) {
  console.error('Chromium could not be installed. Install it, or name one in PIPIT_CHROMIUM.');
  process.exitCode = 1;
}
