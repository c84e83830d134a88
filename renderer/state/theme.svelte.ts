import { MediaQuery } from 'svelte/reactivity';

const STORAGE_KEY = 'pipit-theme';

/** Follows the system until the user chooses otherwise. */
class Theme {
  private readonly systemIsDark = new MediaQuery('prefers-color-scheme: dark');
  private chosen = $state(localStorage.getItem(STORAGE_KEY));
  readonly dark = $derived(this.chosen ? this.chosen === 'dark' : this.systemIsDark.current);

  toggle(): void {
    const dark = !this.dark;
    this.chosen = dark === this.systemIsDark.current ? null : dark ? 'dark' : 'light';
    if (this.chosen) localStorage.setItem(STORAGE_KEY, this.chosen);
    else localStorage.removeItem(STORAGE_KEY);
  }
}

export const theme = new Theme();
