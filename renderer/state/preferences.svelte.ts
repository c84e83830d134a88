import type { Preferences } from '../../src/api/preferences.js';
import { api, read } from './api.js';

/** How the user likes the app set up, from one launch to the next. */
class Remembered {
  current = $state.raw<Preferences>({});
  private writing = Promise.resolve();
  private written = this.current;

  async load(): Promise<void> {
    this.written = this.current = await read(api.project.preferences.$get()).catch(() => ({}));
  }

  /** Changes that come while one is being written are written together. They hold for this launch even if that fails. */
  set(change: Preferences): void {
    this.current = { ...this.current, ...change };
    this.writing = this.writing.then(async () => {
      if (this.written === this.current) return;
      await api.project.preferences.$post({ json: (this.written = this.current) }).catch(() => undefined);
    });
  }
}

export const preferences = new Remembered();
