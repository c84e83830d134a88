// The report's catalogue of call types: what goes in it.
import type { Grid, Overview } from '../../analysis/analysis.js';
import { clipOf, soundOf, type CentredSound } from '../../analysis/common/clip.js';
import { FIRST_REVISIONS } from '../../analysis/common/revisions.js';
import { areMostlySongs } from '../../analysis/likeness/look.js';
import { gridOfCalls } from '../../analysis/types/grid.js';
import { typeNames, typesOf } from '../../analysis/types/names.js';
import type { Heard } from '../../analysis/types/repertoire.js';
import { describeTypesTask } from '../../analysis/types/tasks.js';
import { found } from '../../collection/finding.js';
import { groupBy } from '../../core/group.js';
import type { Kept } from '../../core/shelf.js';
import { defineTask, type Context } from '../../core/tasks.js';
import { birdsOf } from '../../statistics/design/birds.js';
import { birdColumns, cellsOf } from '../../statistics/design/columns.js';
import type { Markup } from '../figures/markup.js';

/** Of the most typical, the middle and the least typical calls. */
const EXAMPLES_AT = [0, 0.25, 0.5, 0.75, 1];
const MOST_PICTURED = 60;
const MOST_FILES = 30;

export interface CatalogueEntry {
  readonly name: string;
  readonly calls: number;
  readonly continuum: boolean;
  readonly grid: Grid;
  readonly examples: readonly { readonly id: string; readonly sound: Kept<CentredSound> }[];
}

export interface Catalogue {
  readonly source: 'found' | 'cut' | 'corrected' | 'labels';
  readonly entries: readonly CatalogueEntry[];
  /** Each call's type, by recording and then by time. */
  readonly heard: readonly Heard[];
  /** The same for each bird, or where no column names the bird, for each recording. */
  readonly singers: readonly { readonly name: string; readonly heard: readonly Heard[] }[];
  readonly singerColumn: string;
}

export const catalogueTask = defineTask(
  'export/catalogue',
  async ({ catalogue, folder }: { catalogue: Catalogue; folder: string }): Promise<Markup> => {
    const { catalogueSection } = await import('./catalogue-page.js');
    return catalogueSection(catalogue, folder);
  },
);

function sourceOf({ settings: { types }, calls }: Overview): Catalogue['source'] {
  if (types === 'labels') return types;
  if (calls.some(({ call }) => call.sortedAs !== undefined)) return 'corrected';
  return types === undefined ? 'found' : 'cut';
}

function clusteringText({ revisions, similarity, calls, grid }: Overview): string {
  if (revisions.overview <= 2)
    return `by clustering ${similarity ? 'those coordinates' : 'small log spectrograms, stretched to one length, with log duration'}: small clusters by Ward’s method were joined wherever calls lay between them`;
  const likeness = areMostlySongs(calls.map(clipOf), grid)
    ? 'how well the phrases of exemplar songs were found in each, by cross-correlating spectrograms of local contrast'
    : 'small log spectrograms, stretched to one length and partly corrected for echo and spectral colour, with log duration';
  return `by average linkage on ${similarity ? 'those coordinates' : likeness}, joining only clusters that hardly differed or that ran into each other`;
}

/** How the types came about, for the methods. */
export function typesText(overview: Overview): string {
  const count = typesOf(overview).filter(({ name }) => name !== '').length;
  if (overview.revisions.overview === FIRST_REVISIONS.overview && count === 1)
    return 'The calls were not sorted into types.';
  const clustered = clusteringText(overview);
  const how = {
    found: `Calls were sorted ${clustered}, which gave ${count === 1 ? 'one type' : `${count} types`}.`,
    cut: `Calls were sorted ${clustered}, and the tree was cut at ${count === 1 ? 'one type' : `${count} types`}.`,
    corrected: `Calls were sorted ${clustered}. The result was then edited in Pipit, leaving ${count === 1 ? 'one type' : `${count} types`}.`,
    labels: 'Each label was taken as a call type.',
  }[sourceOf(overview)];
  return count > 1 ? `${how} Each type was modelled by itself, on its own band and length.` : how;
}

/** The catalogue of the calls at `indices`, with its figure saved in `folder`. One sound type needs none. */
export async function writeCatalogue(
  overview: Overview,
  indices: readonly number[],
  folder: string,
  context: Context,
  bird?: string,
): Promise<Markup | undefined> {
  const [wanted, all] = [new Set(indices), typesOf(overview)];
  const described = await context.runner.run(describeTypesTask, { features: overview.features, types: all });
  if (all.length === 1 && all[0].name !== '' && !described[0].lumped) return undefined;
  const present = described
    .map((type) => ({ ...type, chosen: type.members.filter((call) => wanted.has(call)) }))
    .filter(({ name, chosen }) => name !== '' && chosen.length > 0);
  const pictured = new Set(present.toSorted((a, b) => b.chosen.length - a.chosen.length).slice(0, MOST_PICTURED));
  const entries = present.map((type): CatalogueEntry => {
    const { name, continuum, members, chosen } = type;
    const shown = pictured.has(type)
      ? new Set(EXAMPLES_AT.map((share) => chosen[Math.round(share * (chosen.length - 1))]))
      : [];
    const examples = [...shown].map((call) => ({
      id: overview.calls[call].call.id,
      sound: soundOf(overview.calls[call], 'original'),
    }));
    return { name, continuum, calls: chosen.length, grid: gridOfCalls(overview, members), examples };
  });
  const names = typeNames(overview);
  const order = new Map(overview.recordings.map(({ name }, place) => [name, place]));
  const placeOf = (index: number): number => order.get(overview.calls[index].call.recording) ?? 0;
  const inTime = indices.toSorted(
    (a, b) => placeOf(a) - placeOf(b) || overview.calls[a].call.startSeconds - overview.calls[b].call.startSeconds,
  );
  const calls = inTime.map((index) => overview.calls[index].call);
  const lumps = new Set(described.filter(({ lumped }) => lumped).map(({ name }) => name));
  const birds = birdsOf(calls, bird)?.names;
  const heard = inTime.map((index, i): Heard => {
    const song = found(calls[i], 'song');
    return {
      name: names[index],
      song: song ? `${calls[i].recording} ${song}` : undefined,
      bird: birds?.[i],
      lumped: lumps.has(names[index]),
    };
  });
  const [singerColumn = 'file'] = birdColumns(calls);
  const cells = cellsOf(calls, singerColumn);
  const singers = [...groupBy(inTime.keys(), (i) => cells[i])]
    .filter(([name]) => name !== '')
    .map(([name, own]) => ({ name, heard: own.map((i) => ({ ...heard[i], bird: name })) }));
  const catalogue = {
    source: sourceOf(overview),
    entries,
    heard,
    singers: singerColumn === 'file' && singers.length > MOST_FILES ? [] : singers,
    singerColumn,
  };
  return context.runner.run(catalogueTask, { catalogue, folder });
}
