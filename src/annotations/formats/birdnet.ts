// BirdNET writes its results as a Raven table, an Audacity track or a CSV, so they are recognised after being read.
import type { Problem } from '../../core/errors.js';
import { keyOf } from '../columns.js';
import { problem } from '../problems.js';
import type { Annotation } from '../types.js';

/** In a track, the label is `Genus species, Common name`. */
const BOTH_NAMES = /^([^,_]+)(?:, |_)(.+)$/;

export function isBirdNet(annotations: readonly Annotation[], isTrack: boolean): boolean {
  const keys = Object.keys(annotations[0]?.covariates ?? {}).map(keyOf);
  return (
    keys.includes('confidence') &&
    (isTrack || keys.some((key) => /^(commonname|scientificname|speciescode)$/.test(key)))
  );
}

export function readBirdNet(
  annotations: readonly Annotation[],
  isTrack: boolean,
  file: string,
  problems: Problem[],
): Annotation[] {
  return annotations.flatMap((annotation) => {
    if (annotation.label.toLowerCase() === 'nocall') {
      problems.push(problem('skipped', file, annotation.row, '“nocall” is what BirdNET writes when it finds nothing.'));
      return [];
    }
    const names = isTrack ? BOTH_NAMES.exec(annotation.label) : null;
    return names
      ? { ...annotation, label: names[2], covariates: { scientific_name: names[1], ...annotation.covariates } }
      : annotation;
  });
}
