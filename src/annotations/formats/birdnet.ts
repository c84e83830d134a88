// BirdNET writes its results in the layouts of several other tools, so they are recognised after being read.
import type { Problem } from '../../core/errors.js';
import { findColumn, keyOf } from '../columns.js';
import { problem } from '../problems.js';
import type { Annotation, TableOptions } from '../types.js';
import type { Reading } from './columnar.js';

/** `Genus species, Common name` in a track, and `Genus species_Common name` from the Python libraries. */
const BOTH_NAMES = /^([^,_]+)(?:, |_)(.+)$/;

/** Each row's cell in the first of these columns that the table has. */
function cellsUnder(annotations: readonly Annotation[], ...keys: string[]): (string | undefined)[] {
  const names = Object.keys(annotations[0]?.covariates ?? {});
  const name = names[findColumn(names.map(keyOf), keys) ?? -1];
  return annotations.map(({ covariates }) => (name === undefined ? undefined : covariates[name]));
}

/** NaN where there is none. In Kaleidoscope's layout, BirdNET puts it in place of a distance. */
export function confidencesOf(annotations: readonly Annotation[]): number[] {
  return cellsUnder(annotations, 'confidence', 'top1dist').map((cell) => Number(cell || NaN));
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

function withCommonNames({ format, annotations }: Reading): Annotation[] {
  const [scientificNames, bothNames] = ['scientificname', 'speciesname'].map((key) => cellsUnder(annotations, key));
  return annotations.map((annotation, index) => {
    const { label, covariates } = annotation;
    const [, scientific, common] = BOTH_NAMES.exec(label) ?? [];
    if (common && scientific === scientificNames[index]) return { ...annotation, label: common };
    const holdsBoth = common && (format === 'audacity' || (label.includes('_') && label === bothNames[index]));
    return holdsBoth
      ? { ...annotation, label: common, covariates: { scientific_name: scientific, ...covariates } }
      : annotation;
  });
}

export function readBirdNet(reading: Reading, file: string, options: TableOptions, problems: Problem[]): Reading {
  const annotations = (options.labelColumn ? reading.annotations : withCommonNames(reading)).filter(
    ({ label, row }) => {
      const isPlaceholder = label.toLowerCase() === 'nocall';
      if (isPlaceholder)
        problems.push(problem('skipped', file, row, '“nocall” is what BirdNET writes when it finds nothing.'));
      return !isPlaceholder;
    },
  );
  return { ...reading, format: 'birdnet', annotations };
}

/** Leaves out the rows that are less sure than `least`. A row without a confidence stays. */
export function keepConfident(reading: Reading, least: number, file: string, problems: Problem[]): Reading {
  const all = reading.annotations;
  const confidences = confidencesOf(all);
  if (reading.format === 'kaleidoscope' || confidences.every(Number.isNaN)) {
    if (all.length > 0)
      problems.push(problem('warning', file, undefined, 'it gives no confidences, so all of its rows were kept.'));
    return reading;
  }
  const annotations = all.filter((_, index) => !(confidences[index] < least));
  if (annotations.length < all.length) {
    const cause = `detections with a confidence below ${least} were left out.`;
    problems.push(problem(annotations.length > 0 ? 'note' : 'skipped', file, undefined, cause));
  }
  return { ...reading, annotations };
}
