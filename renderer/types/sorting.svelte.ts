import type { TypeEdit } from '../../src/api/routes/types.js';
import { api } from '../state/api.js';
import { app } from '../state/app.svelte.js';
import { callTypes } from '../state/call-types.svelte.js';
import { selection } from '../state/selection.svelte.js';

/** How the Types view is set up, and what it can do. It outlasts the view. */
class Sorting {
  page = $state<'repertoire' | 'songs' | 'names'>('repertoire');
  /** The types whose calls are shown under the repertoire. */
  shown = $state.raw<readonly string[] | 'all'>([]);
  order = $state<'typical' | 'doubtful'>('typical');
  query = $state('');
  /** Whether only the calls whose labels look wrong are shown. */
  onlySuspect = $state(false);
  /** Whether only the calls of the latest addition are shown. */
  onlyNew = $state(false);
  /** For each type that the user has opened or closed, whether all its calls are shown. */
  opened = $state.raw<ReadonlyMap<string, boolean>>(new Map());
  /** What is being dragged. */
  dragged = $state.raw<{ ids: readonly string[] } | { type: string }>();

  edit(edit: TypeEdit): Promise<boolean> {
    return app.act(() => api.types.edit.$post({ json: edit }));
  }

  /** A label that the user has given since these were proposed stays. */
  async accept(proposed: readonly [id: string, label: string][]): Promise<void> {
    await app.act(() => {
      const labels = proposed.filter(([id]) => app.callsById.get(id)?.label === '');
      return api.types.edit.$post({ json: { kind: 'accept', labels } });
    });
  }

  /** Without a name, the selected calls make a new type. */
  async move(to?: string): Promise<void> {
    const { ids } = selection;
    if (ids.length > 0) await this.follow({ kind: 'move', ids, to }, to === undefined ? ids : []);
  }

  isShown(name: string): boolean {
    return this.shown === 'all' || this.shown.includes(name);
  }

  /** Shows a type's calls in place of the others', or `also` adds it to them, or takes it away. */
  show(name: string, also = false): void {
    const others = this.shown === 'all' ? [] : this.shown.filter((other) => other !== name);
    this.shown = !also ? [name] : this.shown !== 'all' && this.isShown(name) ? others : [...others, name];
  }

  /** Where some calls went to another type, or their type got a new name, the user goes on seeing them. */
  async follow(edit: TypeEdit, ids: readonly string[]): Promise<boolean> {
    const done = await this.edit(edit);
    if (done && this.shown !== 'all')
      this.shown = [...new Set([...this.shown, ...ids.flatMap((id) => callTypes.nameOf(id) ?? [])])];
    return done;
  }

  open(name: string, isOpen: boolean): void {
    this.opened = new Map([...this.opened, [name, isOpen]]);
  }

  async dropOn(name: string): Promise<void> {
    const { dragged } = this;
    this.dragged = undefined;
    if (!dragged) return;
    if ('ids' in dragged) await this.edit({ kind: 'move', ids: [...dragged.ids], to: name });
    else if (dragged.type !== name) await this.edit({ kind: 'merge', type: dragged.type, into: name });
  }
}

export const sorting = new Sorting();
