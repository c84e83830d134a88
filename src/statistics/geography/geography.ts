// Acoustic against geographic distance.
import { listed, plural } from '../../core/words.js';
import { distancesAmong } from '../../numerics/dense.js';
import { fromRows, selectRows, type Matrix } from '../../numerics/matrix.js';
import { scoresOnAxis } from '../axes.js';
import { planFor, type Plan } from '../backgrounds/donors.js';
import { birdsOf } from '../design/birds.js';
import { cautionsAboutMatching, cautionsAboutPermutations } from '../words/cautions.js';
import type { Matched } from '../compare.js';
import { CANNOT_MATCH, count, figure, probability, setsNamed, signed, SIGNIFICANCE } from '../format.js';
import { allTogether, groupingOf, meansBy, sizesOf } from '../inference/grouping.js';
import { adjustedFor } from '../inference/linear.js';
import { cautionsAboutMissing } from '../words/missing.js';
import { aboutDropped, completeIn, leavingRoom, nuisanceOf, type Study } from '../design/question.js';
import { componentsOf, picked } from '../sample.js';
import type { Sample } from '../types.js';
import { restrictedVariable, type Variable } from '../design/variables.js';
import { coordinatesAt, distanceApart, type Coordinates } from './coordinates.js';
import { testPlaces } from './mantel.js';
import { fewClumps, FEWEST_PLACES, placesOf, sitesAround, type Places } from './places.js';
import type { Geography, Mantel } from './types.js';

export interface Survey {
  readonly sample: Sample;
  readonly coordinates: Coordinates;
  readonly study: Study;
}

/** More dots than this would only blacken the plot. */
const MOST_PAIRS_SHOWN = 3000;

const isTestable = ({ count, locations }: Places): boolean => count >= FEWEST_PLACES && locations >= 3;

/** Adjusting for where the places are, or for what settles them, would take out the very thing that is tested. */
function placesAndAdjustments({ sample, study, coordinates }: Survey): { places: Places; adjust: Variable[] } {
  const { east, north } = coordinates;
  const places = placesOf(sample.calls, coordinates, study);
  const asked = study.adjust.filter(({ column }) => ![east.column, north.column, places.column].includes(column));
  const adjust = leavingRoom(asked, places.used, places, FEWEST_PLACES - 1);
  // A call needs no value for an adjustment that is dropped.
  return adjust.length < study.adjust.length
    ? placesAndAdjustments({ sample, coordinates, study: { ...study, adjust } })
    : { places, adjust };
}

export function planGeography(survey: Survey): Plan | undefined {
  const { places, adjust: kept } = placesAndAdjustments(survey);
  const adjust = kept.map((variable) => restrictedVariable(variable, places.used));
  return isTestable(places) ? planFor(places.used, { index: places.index, count: places.count }, adjust) : undefined;
}

function verdict(
  { mantel, unit, within, places, adjustedFor: others, degrees }: Omit<Geography, 'summary'>,
  furthest: number,
): string {
  const sets = setsNamed(unit);
  if (!mantel)
    return `The calls come from only ${count(places.length)} ${places.length === 1 ? 'place' : 'places'}, too few to test whether they differ more with distance. That needs ${FEWEST_PLACES} or more.`;
  const matched = mantel.backgroundsMatched;
  const [before, now] = [mantel, matched ?? mantel].map(({ p }) => p <= SIGNIFICANCE);
  const after = `${within ? ` within ${setsNamed(within)}` : ''}${others.length > 0 ? ` after adjusting for ${listed(others)}` : ''}`;
  const conclusion =
    before && now
      ? `Calls differ more between ${sets} that lie further apart${after}`
      : before
        ? `The rise of acoustic with geographic distance${after} does not survive matching the backgrounds`
        : now
          ? `Acoustic distance rises with geographic distance${after} only with the backgrounds matched, which is weak evidence`
          : `There is no clear sign that calls differ more between ${sets} that lie further apart${after}`;
  const test = ({ r, p }: Mantel): string => `r = ${signed(r)}, p = ${probability(p)}`;
  const tests = matched ? `${test(matched)} with backgrounds matched; ${test(mantel)} as recorded` : test(mantel);
  return `${conclusion} (Mantel test of ${count(places.length)} ${sets}${degrees ? ` up to ${figure(furthest)} km apart` : ''}: ${tests}).`;
}

function aboutLeftOut({ unit, used }: Places, sample: Sample, variables: readonly Variable[]): string[] {
  const known = completeIn(sample.calls.length, variables);
  return [
    ...cautionsAboutMissing(sample.calls, known, variables),
    ...(used.length < known.length
      ? [`This leaves out ${plural(known.length - used.length, 'call')} whose ${unit} is unknown.`]
      : []),
  ];
}

function aboutIndependence(places: Places, sites: ReturnType<typeof sitesAround>, furthest: number): string[] {
  const these = `The ${count(places.count)} ${setsNamed(places.unit)}`;
  if (sites)
    return [
      `${these} belong to only ${count(sites.count)} ${setsNamed(sites.column)}, so they were permuted within those: p is for a rise with distance inside them, while r spans them all.`,
    ];
  const clumps = fewClumps(places, furthest);
  const few =
    places.locations < places.count
      ? `have only ${count(places.locations)} different locations`
      : clumps && `lie in only ${clumps} clumps`;
  return few
    ? [
        `${these} ${few}. If those that share one are alike for any other reason, p is too small, and is no evidence of a rise with distance.`,
      ]
    : [];
}

const LOCATIONS_ASSUMED = 'Each location was taken for an independent replicate.';
const NAME_THE_PLACES =
  'If one bird was recorded at several locations, p is too small: name the column of birds or sites as the places, in the design.';

export function describeGeography(survey: Survey, matched?: Matched): Geography {
  const { sample, coordinates, study } = survey;
  const { east, north, degrees } = coordinates;
  const { places, adjust } = placesAndAdjustments(survey);
  const { used, positions, names, unit } = places;
  const [birds, sites] = [birdsOf(sample.calls, study.bird), sitesAround(sample.calls, places)];
  // Each recording of an unknown bird counts as one bird.
  const singers = sample.calls.map(({ recording }, call) => birds?.names[call] || `\0${recording}`);
  const layout = { places, birds: groupingOf(picked(singers, used)), blocks: sites ?? allTogether(places.count) };
  const geographic = fromRows(positions.map((a) => positions.map((b) => distanceApart(a, b))));
  const residuals = (scores: Matrix): Matrix => adjustedFor(nuisanceOf(adjust, used), scores);
  const scores = selectRows(sample.scores, used);
  const acoustic = isTestable(places) ? distancesAmong(meansBy(residuals(scores), places)) : undefined;
  const test = (values: Matrix): Mantel => testPlaces(geographic, residuals(values), layout, sample.seed);
  const mantel = acoustic && {
    ...test(scores),
    backgroundsMatched: matched && { ...test(matched.sample.scores), ...matched.matching },
  };
  const step = Math.ceil((places.count * (places.count - 1)) / 2 / MOST_PAIRS_SHOWN);
  const distances: [number, number][] = [];
  for (let a = 1, pair = 0; acoustic && a < places.count; a++)
    for (let at = a * places.count, end = at + a; at < end; at++)
      if (pair++ % step === 0) distances.push([geographic.data[at], acoustic.data[at]]);
  const [sizes, firstScores] = [
    sizesOf(places),
    scoresOnAxis(meansBy(selectRows(componentsOf(sample), used), places), 0),
  ];
  const furthest = geographic.data.reduce((a, b) => Math.max(a, b), 0);
  const variables = [east, north, ...adjust];
  const doubts = variables.flatMap((variable) => variable.doubts ?? []);
  const caveats = [
    ...doubts,
    ...aboutDropped(study.adjust, adjust, setsNamed(unit)),
    ...aboutIndependence(places, sites, furthest),
    ...(mantel ? cautionsAboutPermutations(places.count, unit, 1 / (mantel.permutations + 1)) : []),
    ...(unit === 'location' && !sites ? [LOCATIONS_ASSUMED] : []),
    ...(unit === 'bird' && birds ? birds.caveats : []),
    ...aboutLeftOut(places, sample, variables),
  ];
  const warnings = [
    ...caveats,
    ...(unit === 'location' ? [NAME_THE_PLACES] : []),
    ...cautionsAboutMatching(matched?.matching),
  ];
  const found = {
    columns: [east.column, north.column],
    degrees,
    unit,
    within: sites?.column,
    adjustedFor: adjust.map(({ column }) => column),
    places: names.map((name, i) => {
      const [x, y] = coordinatesAt(positions[i]);
      return { name, calls: sizes[i], east: x, north: y, score: firstScores[i] };
    }),
    mantel,
    distances,
    caveats: acoustic ? [...caveats, CANNOT_MATCH] : doubts,
    warnings: acoustic ? warnings : doubts,
  };
  return { ...found, summary: [verdict(found, furthest)] };
}
