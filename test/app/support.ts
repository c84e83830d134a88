import { copyFileSync, cpSync, mkdirSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import AxeBuilder from '@axe-core/playwright';
import { test as base, expect } from '@playwright/test';
import { servePipit } from '../../scripts/browser.js';
import { threeKinds, writeCalls } from '../support/simulated-calls.js';

export { expect };

/** Notes each sound that the page starts, and the level of what then reaches the speakers. */
function listen() {
  window.sounds = [];
  const { start } = AudioBufferSourceNode.prototype;
  const { connect } = AudioNode.prototype;
  let tap;
  AudioNode.prototype.connect = function (target) {
    if (target instanceof AudioDestinationNode)
      connect.call(this, (tap = new AnalyserNode(this.context, { fftSize: 32768 })));
    return connect.call(this, target);
  };
  AudioBufferSourceNode.prototype.start = function (...args) {
    const [analyser, samples] = [tap, new Float32Array(32768)];
    const sound = { at: args[0], seconds: this.buffer.duration, loop: this.loop, level: 0, ended: false };
    const measure = () => {
      analyser.getFloatTimeDomainData(samples);
      sound.level = samples.reduce((most, value) => Math.max(most, Math.abs(value)), sound.level);
    };
    const timer = setInterval(measure, 30);
    this.addEventListener('ended', () => (measure(), clearInterval(timer), (sound.ended = true)));
    window.sounds.push(sound);
    start.apply(this, args);
  };
}

/** Holds each request, and then its answer, for up to this long, as a busy laptop would. */
function delayRequests(milliseconds) {
  const { fetch } = window;
  const pause = () => new Promise((wake) => setTimeout(wake, Math.random() * milliseconds));
  window.fetch = (...args) =>
    pause()
      .then(() => fetch(...args))
      .finally(pause);
}

/** The app as a user has it: `pipit serve` in an empty folder, and a browser. */
class App {
  folder = realpathSync(mkdtempSync(join(tmpdir(), 'pipit-test-')));

  constructor(page) {
    this.page = page;
    this.activity = page.getByRole('region', { name: 'Activity' });
    this.player = page.locator('footer');
    this.rows = page.getByRole('grid').locator('tbody tr');
  }

  async start(...args) {
    await this.page.goto('about:blank');
    await this.server?.stop();
    this.server = await servePipit(this.folder, ...args);
    await this.page.goto(this.server.address);
  }

  async startAnalysed() {
    copyFileSync(process.env.PIPIT_TEST_PROJECT, join(this.folder, 'demo.pipit'));
    await this.start('demo.pipit');
    await expect(this.page.getByRole('application', { name: /Map/ })).toBeVisible();
  }

  /** Starts with three types of six calls, analysed. */
  async startSorted() {
    await this.start();
    await this.openFolder(this.writeBirds('birds', threeKinds(6)));
    await this.button('Run').click();
    await this.told('Analysed 18 calls');
  }

  writeBirds(name, voices) {
    const folder = join(this.folder, name);
    mkdirSync(folder);
    return writeCalls(voices, { folder, noise: 0.01 }).folder;
  }

  /** Copies the demo's recordings and calls.csv. */
  copyDemo(name) {
    cpSync(join(dirname(process.env.PIPIT_TEST_PROJECT), '.state/demo'), join(this.folder, name), { recursive: true });
    return join(this.folder, name);
  }

  button(name, within = this.page) {
    return within.getByRole('button', { name, exact: typeof name === 'string' });
  }

  /** One of `writeBirds`' calls, in the Types view. */
  tile(number) {
    return this.button(new RegExp(`^Call ${number}_`));
  }

  async menu(name, item) {
    await this.button(name).click();
    await this.page.getByRole('menuitem', { name: item, exact: typeof item === 'string' }).click();
  }

  async enter(label, text) {
    await this.page.getByLabel(label, { exact: true }).fill(String(text));
    await this.page.keyboard.press('Tab');
  }

  /** Goes to Types, and opens them all. */
  async openTypes() {
    await this.button('Types').click();
    await this.button(/^T1, /).click();
    await this.button('Open all').click();
  }

  /** Sets one of the spectrogram's options. */
  async display(change) {
    await this.button('Display').click();
    await change();
    await this.page.keyboard.press('Escape');
  }

  /** Answers the file picker. */
  async choose(location, name) {
    const picker = this.page.getByRole('dialog').filter({ has: this.page.getByLabel('Location') });
    await picker.getByLabel('Location').fill(location);
    if (name) await picker.getByLabel(/name/).fill(name);
    await picker.getByRole('button').last().click();
  }

  async openFolder(folder, outcome = /Added/) {
    await this.button('Choose a folder…').click();
    await this.choose(folder);
    await this.told(outcome);
  }

  told(text) {
    return expect(this.activity).toContainText(text, { timeout: 240_000 });
  }

  async get(route) {
    return (await fetch(`${this.server.address}api/${route}`)).json();
  }

  async calls() {
    return (await this.get('project')).calls;
  }

  sounds() {
    return this.page.evaluate(() => window.sounds);
  }

  /** Does something, and gives the sound that it made once that has been heard. */
  async hear(action) {
    const before = (await this.sounds()).length;
    await action();
    await expect.poll(async () => (await this.sounds())[before]?.level ?? 0).toBeGreaterThan(0.001);
    return (await this.sounds())[before];
  }

  async drag(box, ...places) {
    const [first, ...rest] = places.map(([x, y]) => [box.x + x * box.width, box.y + y * box.height]);
    await this.page.mouse.move(...first);
    await this.page.mouse.down();
    for (const place of rest) await this.page.mouse.move(...place, { steps: 2 });
    await this.page.mouse.up();
  }

  settled() {
    return expect(this.page.locator('[aria-busy=true]')).toHaveCount(0);
  }

  /** No serious finding of axe, in light or dark, and nothing cut off at 1280 × 720. */
  async checkAccessible() {
    await this.settled();
    for (const colorScheme of ['dark', 'light']) {
      await this.page.emulateMedia({ colorScheme });
      await expect(this.page.locator('html')).toHaveAttribute('data-theme', colorScheme);
      const axe = new AxeBuilder({ page: this.page }).setLegacyMode();
      const { violations } = await (colorScheme === 'dark' ? axe.withRules('color-contrast') : axe).analyze();
      const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
      expect(
        serious.flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`)),
      ).toEqual([]);
    }
    expect(await this.page.evaluate(() => [document.body.scrollWidth, document.body.scrollHeight])).toEqual([
      1280, 720,
    ]);
  }
}

/** Every test also fails on any error in the console. */
export const test = base.extend({
  app: async ({ page }, use) => {
    const errors = [];
    page.on(
      'console',
      (message) => message.type() === 'error' && errors.push(`${message.text()} ${message.location().url}`),
    );
    page.on('pageerror', (error) => errors.push(error.stack));
    await page.addInitScript(listen);
    if (process.env.PIPIT_TEST_DELAY) await page.addInitScript(delayRequests, Number(process.env.PIPIT_TEST_DELAY));
    const app = new App(page);
    await use(app);
    const seen = [...errors];
    await app.server?.stop();
    rmSync(app.folder, { recursive: true, force: true });
    expect(seen).toEqual([]);
  },
});
