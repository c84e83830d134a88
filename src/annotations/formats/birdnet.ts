// BirdNET writes its results in the layouts of several other tools, so they are recognised after being read.
import type { Problem } from '../../core/errors.js';
import { keyOf } from '../columns.js';
import { problem } from '../problems.js';
import type { Annotation, TableOptions } from '../types.js';
import type { Reading } from './columnar.js';

/** `Genus species, Common name` in a track, and `Genus species_Common name` from the Python libraries. */
const BOTH_NAMES = /^([^,_]+)(?:, |_)(.+)$/;

const cellOf = ({ covariates }: Annotation, key: RegExp): string | undefined =>
  Object.entries(covariates).find(([name]) => key.test(keyOf(name)))?.[1];

/** NaN where there is none. In Kaleidoscope's layout, BirdNET puts it in place of a distance. */
export function confidenceOf(annotation: Annotation): number {
  return Number((cellOf(annotation, /^confidence$/) ?? cellOf(annotation, /^top1dist$/)) || NaN);
}

export function isBirdNet({ format, annotations }: Reading): boolean {
  const keys = Object.keys(annotations[0]?.covariates ?? {}).map(keyOf);
  // Kaleidoscope itself writes many more columns.
  if (format === 'kaleidoscope' && keys.toSorted().join() === 'folder,top1dist,top1match') return true;
  // Calls that Pipit wrote keep BirdNET's columns, but are no longer windows once they have been tightened.
  const tightened = annotations.filter(({ id, startSeconds, endSeconds }) => {
    const tenths = 10 * (endSeconds - startSeconds);
    return id && Math.abs(tenths - Math.round(tenths)) > 1e-4;
  });
  return (
    keys.includes('confidence') &&
    2 * tightened.length <= annotations.length &&
    (format === 'audacity' || keys.some((key) => /^(commonname|scientificname|species(code|name))$/.test(key)))
  );
}

function withCommonName(annotation: Annotation, isTrack: boolean): Annotation {
  const { label, covariates } = annotation;
  const [, scientific, common] = BOTH_NAMES.exec(label) ?? [];
  if (!common) return annotation;
  if (scientific === cellOf(annotation, /^scientificname$/)) return { ...annotation, label: common };
  const holdsBoth = isTrack || (label.includes('_') && label === cellOf(annotation, /^speciesname$/));
  return holdsBoth
    ? { ...annotation, label: common, covariates: { scientific_name: scientific, ...covariates } }
    : annotation;
}

export function readBirdNet(reading: Reading, file: string, options: TableOptions, problems: Problem[]): Reading {
  const annotations = reading.annotations.flatMap((annotation) => {
    if (annotation.label.toLowerCase() !== 'nocall')
      return options.labelColumn ? annotation : withCommonName(annotation, reading.format === 'audacity');
    problems.push(problem('skipped', file, annotation.row, '“nocall” is what BirdNET writes when it finds nothing.'));
    return [];
  });
  return { ...reading, format: 'birdnet', annotations };
}

/** Leaves out the rows that are less sure than `least`. A row without a confidence stays. */
export function keepConfident(reading: Reading, least: number, file: string, problems: Problem[]): Reading {
  const all = reading.annotations;
  if (reading.format === 'kaleidoscope' || all.every((annotation) => Number.isNaN(confidenceOf(annotation)))) {
    if (all.length > 0)
      problems.push(problem('warning', file, undefined, 'it gives no confidences, so all of its rows were kept.'));
    return reading;
  }
  const annotations = all.filter((annotation) => !(confidenceOf(annotation) < least));
  if (annotations.length < all.length) {
    const cause = `detections with a confidence below ${least} were left out.`;
    problems.push(problem(annotations.length > 0 ? 'note' : 'skipped', file, undefined, cause));
  }
  return { ...reading, annotations };
}
