import { MediaQuery } from 'svelte/reactivity';
import { preferences } from './preferences.svelte.js';

/** Follows the system until the user chooses otherwise. */
class Theme {
  private readonly systemIsDark = new MediaQuery('prefers-color-scheme: dark');
  readonly dark = $derived(
    preferences.current.theme ? preferences.current.theme === 'dark' : this.systemIsDark.current,
  );

  toggle(): void {
    const dark = !this.dark;
    preferences.set({ theme: dark === this.systemIsDark.current ? undefined : dark ? 'dark' : 'light' });
  }
}

export const theme = new Theme();
