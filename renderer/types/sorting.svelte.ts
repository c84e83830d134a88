import type { TypeEdit } from '../../src/api/routes/types.js';
import { api } from '../state/api.js';
import { app } from '../state/app.svelte.js';
import { selection } from '../state/selection.svelte.js';

/** How the Types view is set up, and what it can do. It outlasts the view. */
class Sorting {
  order = $state<'typical' | 'doubtful'>('typical');
  query = $state('');
  /** Whether only the calls whose labels look wrong are shown. */
  onlySuspect = $state(false);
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
    if (selection.ids.length > 0) await this.edit({ kind: 'move', ids: selection.ids, to });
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
