import { categoryColour, NEUTRAL } from '../components/palette.js';
import { app } from './app.svelte.js';
import { slotsFor, type Slotted } from './type-slots.js';

/** Each analysed call's type, and the colour that the type has in every view. */
class CallTypes {
  private readonly indices = $derived(new Map(app.results?.calls.map(({ id, type }) => [id, type])));
  private last: { revision?: number; slots: (Slotted | undefined)[] } = { slots: [] };

  /** The types' names, each at its place in the palette. */
  readonly colourOrder = $derived.by(() => {
    const [{ types = [], calls = [], continued }, revision] = [{ ...app.results }, app.resultsRevision];
    const named = types.flatMap(({ name }, index) =>
      name ? { name, firstCall: calls.findIndex(({ type }) => type === index) } : [],
    );
    this.last = {
      revision,
      slots: slotsFor(named, continued || revision === this.last.revision ? this.last.slots : []),
    };
    return this.last.slots.map((type) => type?.name);
  });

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
  const slot = callTypes.colourOrder.indexOf(name);
  return slot < 0 ? NEUTRAL : categoryColour(slot, dark);
}
