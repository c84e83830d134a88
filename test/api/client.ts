import { expect, vi } from 'vitest';

/** Talks to a mounted handler as the page does. */
export function clientOf(handler, origin = 'pipit://app') {
  const send = (route, body) =>
    handler(
      new Request(
        `${origin}/api/${route}`,
        body && { method: 'POST', headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(body) },
      ),
    );
  const json = async (route, body) => (await send(route, body)).json();
  const ended = (id) =>
    vi.waitFor(
      async () => {
        const job = (await json('project/status')).jobs.find((candidate) => candidate.id === id);
        expect(job.state).not.toBe('running');
        return job;
      },
      { timeout: 110_000, interval: 20 },
    );
  /** Starts a job, and waits for it to end. */
  const perform = async (route, body = {}) => ended((await json(route, body)).job);
  return { send, json, ended, perform };
}
