import { api } from '../state/api.js';
import { app } from '../state/app.svelte.js';

/** Which column the Names page predicts. It outlasts the page, and the export offers it. */
class NamingChoice {
  column = $state('');

  give(values: [id: string, value: string][]): Promise<boolean> {
    const { column } = this;
    return app.act(() => api.naming.give.$post({ json: { column, values } }));
  }
}

export const namingChoice = new NamingChoice();
