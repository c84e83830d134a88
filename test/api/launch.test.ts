import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { servePipit } from '../../scripts/browser.js';
import { pipit, scratch } from '../support/files.js';

const statusOf = (url, headers = {}) =>
  new Promise((settle, fail) =>
    request(url, { headers }, (response) => settle(response.resume().statusCode))
      .on('error', fail)
      .end(),
  );

async function serve() {
  const served = await servePipit(scratch());
  onTestFinished(() => served.stop());
  return served;
}

describe('pipit serve', () => {
  test('answers only with its key, on a loopback name, and to its own page', async () => {
    const { address } = await serve();
    const { origin, port } = new URL(address);
    const status = `${address}api/project/status`;
    expect(address).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/[0-9a-f]{36}\/$/);
    expect(await statusOf(address)).toBe(200);
    expect(await statusOf(status, { Origin: origin })).toBe(200);
    expect(await statusOf(status, { Host: 'localhost:9000', Origin: 'http://localhost:9000' })).toBe(200);
    for (const url of [origin, `${origin}/api/project/status`, `${origin}/${'0'.repeat(36)}/`])
      expect(await statusOf(url)).toBe(403);
    for (const headers of [
      { Host: `birds.example:${port}` },
      { Origin: 'http://birds.example' },
      { Origin: 'null' },
      { Origin: 'http://127.0.0.1:1' },
    ])
      expect(await statusOf(status, headers)).toBe(403);
  });

  test('has a new key each launch, says when its port is taken, and stops when asked', async () => {
    const [first, second] = await Promise.all([serve(), serve()]);
    expect(new URL(first.address).pathname).not.toBe(new URL(second.address).pathname);
    expect(pipit('serve', '--port', new URL(first.address).port)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/Port \d+ is in use/),
    });
    await first.stop('SIGTERM');
  });

  test('refuses a project that is not there', () => {
    expect(pipit('serve', 'absent.pipit')).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringMatching(/absent.pipit: there is no such file/),
    });
  });
});

describe.runIf(process.platform === 'linux')('pipit with no command', () => {
  function launch(display, electronScript, ...args) {
    const folder = scratch();
    const standIn = (name, script) => (
      writeFileSync(join(folder, name), `#!/bin/sh\necho "$@" > "$0.args"\n${script}`, { mode: 0o755 }),
      join(folder, name)
    );
    const env = {
      PIPIT_HOME: folder,
      DISPLAY: display,
      PIPIT_ELECTRON: standIn('electron', electronScript),
      BROWSER: standIn('browser', ''),
    };
    const child = spawn(process.execPath, ['dist/cli.js', ...args], { env });
    onTestFinished(() => child.kill('SIGKILL'));
    const output = { stdout: '', stderr: '' };
    for (const stream of ['stdout', 'stderr']) child[stream].on('data', (chunk) => (output[stream] += chunk));
    const argsOf = (name) =>
      existsSync(join(folder, `${name}.args`)) && readFileSync(join(folder, `${name}.args`), 'utf8');
    return { child, output, argsOf };
  }
  const eventually = (check) => vi.waitFor(check, { timeout: 60_000 });

  test('opens Electron where it can start', async () => {
    const { child, output, argsOf } = launch(':0', 'exit 0', 'birds.pipit');
    expect(await once(child, 'close')).toEqual([0, null]);
    expect(argsOf('electron')).toMatch(/dist\/electron\.cjs \/.*birds\.pipit\n/);
    expect(output).toEqual({ stdout: '', stderr: '' });
  });

  test('else opens the browser, saying why in one line', async () => {
    const { output, argsOf } = launch(':0', 'echo "noise\n[1:FATAL] no sandbox" >&2; exit 1');
    await eventually(() => expect(argsOf('browser')).toMatch(/^http.*\n/));
    await eventually(() => expect(output.stdout).toBe(argsOf('browser')));
    expect(output.stderr).toMatch(
      /^pipit: Electron could not start \(no sandbox\), so Pipit opens in your browser.*\n$/,
    );
  });

  test('with no display, prints the address', async () => {
    const { output, argsOf } = launch('', 'exit 0');
    await eventually(() =>
      expect(output).toMatchObject({
        stdout: expect.stringMatching(/\/\n$/),
        stderr: expect.stringMatching(/no display/),
      }),
    );
    expect(await statusOf(output.stdout.trim())).toBe(200);
    expect([argsOf('electron'), argsOf('browser')]).toEqual([false, false]);
  });

  test.each(['runn', '--bogus'])('takes %s as bad usage', (word) => {
    expect(pipit(word)).toMatchObject({ status: 2, stderr: expect.stringContaining(`'${word}'`) });
  });
});
