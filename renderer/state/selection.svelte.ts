import { app } from './app.svelte.js';

/** Where the user is, and which calls they have picked. Every view shares it, so a call stays picked between them. */
class Selection {
  view = $state('recordings');
  recordingName = $state<string>();
  /** Changes each time a call should be scrolled into sight. */
  revealed = $state(0);
  private picked = $state.raw<string[]>([]);
  private chosenType = $state<string>();
  private readonly hasType = $derived(app.results?.types.some(({ name }) => name === this.chosenType));

  readonly ids = $derived(this.picked.filter((id) => app.callsById.has(id)));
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
    this.picked = ids;
  }

  toggle(id: string): void {
    this.picked = this.ids.includes(id) ? this.ids.filter((other) => other !== id) : [...this.ids, id];
  }

  /** Picks a call and brings its place in its recording into sight. */
  reveal(id: string): void {
    this.picked = [id];
    this.recordingName = app.callsById.get(id)?.recording;
    this.revealed++;
  }

  reset(): void {
    this.picked = [];
    this.recordingName = this.type = undefined;
    this.view = app.results ? 'explore' : 'recordings';
  }
}

export const selection = new Selection();
