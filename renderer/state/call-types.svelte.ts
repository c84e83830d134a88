import { categoryColour, NEUTRAL } from '../components/palette.js';
import { app } from './app.svelte.js';

/** Each analysed call's type, and the colour that the type has in every view. */
class CallTypes {
  private readonly indices = $derived(new Map(app.results?.calls.map(({ id, type }) => [id, type])));

  /** Empty for an unsorted call, and undefined for one that has not been analysed. */
  nameOf(id: string): string | undefined {
    return app.results?.types[this.indices.get(id) ?? -1]?.name;
  }

  colourOf(id: string, dark: boolean): string | undefined {
    const index = this.indices.get(id);
    return index === undefined ? undefined : typeColour(index, dark);
  }
}

/** `index` is into the results' types. */
export const typeColour = (index: number, dark: boolean): string =>
  app.results?.types[index]?.name ? categoryColour(index, dark) : NEUTRAL;

export const callTypes = new CallTypes();
