import { categoryColour, NEUTRAL } from '../components/palette.js';
import { app } from './app.svelte.js';

/** Each analysed call's type, and the colour that the type has in every view. */
class CallTypes {
  private readonly indices = $derived(new Map(app.results?.calls.map(({ id, type }) => [id, type])));

  /** The types' names, each at its place in the palette. */
  readonly colourOrder = $derived(app.results?.palette ?? []);

  /** Empty for an unsorted call, and undefined for one that has not been analysed. */
  nameOf(id: string): string | undefined {
    return app.results?.types[this.indices.get(id) ?? -1]?.name;
  }

  colourOf(id: string, dark: boolean): string | undefined {
    const name = this.nameOf(id);
    return name === undefined ? undefined : typeColour(name, dark);
  }
}

export const callTypes = new CallTypes();

export function typeColour(name: string, dark: boolean): string {
  const slot = name ? callTypes.colourOrder.indexOf(name) : -1;
  return slot < 0 ? NEUTRAL : categoryColour(slot, dark);
}
