import type { ProjectCall } from '../../src/api/views.js';
import { app } from './app.svelte.js';

/** Where the user is, and which calls they have picked. Every view shares it, so a call stays picked between them. */
class Selection {
  view = $state('recordings');
  recordingName = $state<string>();
  /** Changes each time a call should be scrolled into sight. */
  revealed = $state(0);
  /** One object for each act of picking, so that a call that has yet to arrive can be put into it. */
  private picked = $state.raw<{ readonly ids: () => string[] }>({ ids: () => [] });
  private chosenType = $state<string>();
  private readonly hasType = $derived(app.results?.types.some(({ name }) => name === this.chosenType));

  readonly ids = $derived(this.picked.ids().filter((id) => app.callsById.has(id)));
  readonly calls = $derived(this.ids.flatMap((id) => app.callsById.get(id) ?? []));
  /** The picked call, when there is exactly one. */
  readonly call = $derived(this.calls.length === 1 ? this.calls[0] : undefined);
  readonly recording = $derived(app.recordingsByName.get(this.recordingName ?? '') ?? app.project.recordings.at(0));

  /** The name of the call type that Explore and Variation keep to. Unset for all the calls, and once the type is gone. */
  get type(): string | undefined {
    return this.hasType ? this.chosenType : undefined;
  }

  set type(name: string | undefined) {
    this.chosenType = name;
  }

  pick(ids: string[]): void {
    this.picked = { ids: () => ids };
  }

  /** Picks a call that is still being made. The function that comes back is told its id. */
  pickComing(): (id: string) => void {
    let ids = $state.raw<string[]>([]);
    this.picked = { ids: () => ids };
    return (id) => void (ids = [id]);
  }

  /** For an edit that waits its turn: gives the calls that are picked now, as they will be by then. */
  held(): () => ProjectCall[] {
    const { ids } = this.picked;
    return () => ids().flatMap((id) => app.callsById.get(id) ?? []);
  }

  toggle(id: string): void {
    this.pick(this.ids.includes(id) ? this.ids.filter((other) => other !== id) : [...this.ids, id]);
  }

  /** Picks a call and brings its place in its recording into sight. */
  reveal(id: string): void {
    this.pick([id]);
    this.recordingName = app.callsById.get(id)?.recording;
    this.revealed++;
  }

  reset(): void {
    this.pick([]);
    this.recordingName = this.type = undefined;
    this.view = app.results ? 'explore' : 'recordings';
  }
}

export const selection = new Selection();
