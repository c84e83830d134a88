import { SvelteMap } from 'svelte/reactivity';
import type { Measurements } from '../../src/analysis/measurements/names.js';
import type { ProjectCall } from '../../src/api/views.js';
import { api, read } from '../state/api.js';
import { app } from '../state/app.svelte.js';

/** About a tableful, so that what is in sight comes soon. */
const AT_ONCE = 24;

/** The measurements of the calls that are looked at. A call is measured again when its box or the results change. */
class Measured {
  /** How many of the wanted calls have yet to be measured. */
  waiting = $state(0);
  private readonly known = new SvelteMap<string, { key: string; values?: Measurements }>();
  private wanted: readonly ProjectCall[] = [];

  private keyOf({ recording, channel, startSeconds, endSeconds, lowHz, highHz }: ProjectCall): string {
    const file = app.recordingsByName.get(recording);
    return [app.resultsRevision, file?.path, channel ?? file?.channel, startSeconds, endSeconds, lowHz, highHz].join();
  }

  has(call: ProjectCall): boolean {
    return this.known.get(call.id)?.key === this.keyOf(call);
  }

  of(call: ProjectCall): Measurements | undefined {
    return this.has(call) ? this.known.get(call.id)?.values : undefined;
  }

  /** Takes the place of what was wanted before. The first are measured first. */
  async want(calls: readonly ProjectCall[]): Promise<void> {
    const isAtWork = this.waiting > 0;
    this.wanted = calls;
    while (!isAtWork) {
      this.wanted = this.wanted.filter((call) => !this.has(call));
      this.waiting = this.wanted.length;
      if (this.waiting === 0) return;
      const batch = this.wanted.slice(0, AT_ONCE);
      const [ids, keys] = [batch.map(({ id }) => id), batch.map((call) => this.keyOf(call))];
      const rows = await read(api.recordings.measurements.$post({ json: { ids } })).catch(() => []);
      // An edit may have reached the project before the request did, and then these are the new box's values.
      await app.caughtUp();
      ids.forEach((id, index) => {
        const now = app.callsById.get(id);
        if (now && this.keyOf(now) === keys[index])
          this.known.set(id, { key: keys[index], values: rows[index] ?? undefined });
      });
      this.wanted = this.wanted.filter((call) => !batch.includes(call) || app.callsById.get(call.id) === call);
    }
  }
}

export const measured = new Measured();
