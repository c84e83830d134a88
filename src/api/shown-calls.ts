// Finds the call, real or synthetic, that the page asks to see or hear, and makes it first if need be.
import type { CentredCall, DenoisedCall, Grid, PartialModel, Recipe } from '../analysis/analysis.js';
import { denoiseSome } from '../analysis/denoising/denoise-model.js';
import { isDenoised, isFinished, isAligned } from '../analysis/results.js';
import { morphThrough, recipeAt, type Morph } from '../analysis/synthesis/morph.js';
import { gridOfCalls } from '../analysis/types/grid.js';
import { itemAt } from './http.js';
import { recipeNumbered } from './result-views.js';
import type { Session } from './session.js';

export interface Ends {
  readonly from: number;
  readonly to: number;
}

export type MadeChoice =
  | { readonly kind: 'synthetic'; readonly index: number }
  | (Ends & { readonly kind: 'morph'; readonly position: number });

export class ShownCalls {
  /** Scrubbing asks for many points of one morph. */
  private lastMorph?: { readonly name: string; readonly morph: Morph };
  /** A click asks for several pictures and sounds of one call. */
  private lastDenoised?: { readonly name: string; readonly call: Promise<DenoisedCall> };

  constructor(private readonly session: Session) {}

  modelOf(index: number): { model: PartialModel; member: number } {
    const { overview, models } = this.session.workspace.results;
    itemAt(overview.calls, index);
    const model = models.find(({ members }) => members.includes(index)) as PartialModel;
    return { model, member: model.members.indexOf(index) };
  }

  /** A model that is made again has its old key, but its sound lies elsewhere. */
  private nameFor(...parts: readonly unknown[]): string {
    const { resultsRevision, typesRevision } = this.session.workspace.status;
    return [resultsRevision, typesRevision, ...parts].join();
  }

  /** The unsorted calls have nothing in common, so each is drawn at a scale of its own. */
  private gridOf({ unsorted, grid }: PartialModel, index: number): Grid {
    return unsorted ? gridOfCalls(this.session.workspace.overview, [index]) : grid;
  }

  original(index: number): { call: CentredCall; grid: Grid } {
    const { model, member } = this.modelOf(index);
    return { call: model.calls[member], grid: this.gridOf(model, index) };
  }

  /** It need not wait for the rest of its type: a call comes out the same when it is denoised alone. */
  async denoised(index: number, thoroughness?: number): Promise<{ call: DenoisedCall; grid: Grid }> {
    const { model: known, member } = this.modelOf(index);
    const model = await this.session.modeller.reach(known.key, isAligned);
    const grid = this.gridOf(model, index);
    if (isDenoised(model) && thoroughness === undefined) return { call: model.calls[member], grid };
    const name = this.nameFor(model.key, member, thoroughness);
    if (this.lastDenoised?.name !== name) {
      const settings = { ...model.settings, thoroughness: thoroughness ?? model.settings.thoroughness };
      const made = denoiseSome({ ...model, settings }, [member], { runner: this.session.pool });
      this.lastDenoised = { name, call: made.then(([result]) => ({ ...model.calls[member], ...result })) };
    }
    return { call: await this.lastDenoised.call, grid };
  }

  /** The page asks before it crosses between types, and marks the gap. */
  async morph({ from, to }: Ends): Promise<Morph> {
    const { modeller, workspace } = this.session;
    const keys = [from, to].map((end) => this.modelOf(end).model.key);
    const [models] = await Promise.all([
      Promise.all(keys.map((key) => modeller.reach(key, isFinished))),
      modeller.scored(),
    ]);
    const name = this.nameFor(...keys, from, to);
    if (this.lastMorph?.name === name) return this.lastMorph.morph;
    const morph = morphThrough(workspace.overview, models, from, to, { acrossParts: true });
    this.lastMorph = { name, morph };
    return morph;
  }

  async recipe(chosen: MadeChoice): Promise<Recipe> {
    if (chosen.kind === 'morph') return recipeAt(await this.morph(chosen), chosen.position);
    return recipeNumbered(this.session.workspace.results, chosen.index);
  }
}
