import { CONTOUR_TITLES, MEASUREMENT_NAMES } from '../../src/analysis/measurements/names.js';
import type { ProjectCall } from '../../src/api/views.js';
import { api, read } from './api.js';
import { app } from './app.svelte.js';
import { indexBy } from './calls.js';
import { comparedIn, filterFor, hasColumn, type Fields } from './filter.js';
import { resource } from './resource.svelte.js';

export interface CallFilter {
  readonly passes: (call: ProjectCall) => boolean;
  /** Why a comparison lets nothing through. */
  readonly remark: string | undefined;
}

const NO_MEASUREMENTS = Object.fromEntries(
  [...MEASUREMENT_NAMES, ...Object.keys(CONTOUR_TITLES), 'contour_confidence', 'peak'].map((name) => [name, undefined]),
);

/** Filters by a call's own columns and its results, under their names in calls.csv. Call it in a component. */
export function callFilter(query: () => string): CallFilter {
  const compared = $derived(comparedIn(query()));
  const needsMeasuring = $derived(compared.some((name) => Object.hasOwn(NO_MEASUREMENTS, name)));
  const measured = resource(() =>
    needsMeasuring && app.resultsRevision && app.status.projectRevision
      ? read(api.results.measurements.$get())
      : undefined,
  );
  const indices = $derived(indexBy([...(app.results?.calls.entries() ?? [])], ([, { id }]) => id));

  function fieldsOf({ id, label, recording, covariates, ...box }: ProjectCall): Fields {
    const [index, result] = indices.get(id) ?? [-1];
    const marked = {
      start_s: box.startSeconds,
      end_s: box.endSeconds,
      length_s: box.endSeconds - box.startSeconds,
      low_hz: box.lowHz,
      high_hz: box.highHz,
    };
    const { snrDb, removedFraction, uncertainty, outlier, clipped, damaged } = result ?? {};
    const found = {
      type: result && app.results?.types[result.type].name,
      snr_db: snrDb,
      removed_fraction: removedFraction,
      uncertainty,
      outlier,
      clipped,
      damaged,
      overlapped: result?.overlapped,
      unusual: result?.unusual,
      borrowed_fraction: result?.borrowedFraction,
    };
    return {
      ...marked,
      ...(needsMeasuring && NO_MEASUREMENTS),
      ...measured.value?.[index],
      ...found,
      found_type: found.type,
      // The short names that the app suggests.
      ...{ length: marked.length_s, snr: snrDb, peak: measured.value?.[index]?.peak_freq_hz },
      ...covariates,
      id,
      label,
      recording,
    };
  }

  const test = $derived(filterFor(query()));
  const unknown = $derived(compared.find((name) => !app.project.calls.some((call) => hasColumn(fieldsOf(call), name))));
  return {
    get passes() {
      const now = test;
      return (call: ProjectCall) => !now || now(fieldsOf(call));
    },
    get remark() {
      if (unknown) return `No column is called ${unknown}. Try length, peak, snr or one of your own.`;
      if (needsMeasuring && !app.results) return 'Calls are measured when you press Run.';
      return needsMeasuring && measured.loading ? 'Measuring the calls…' : measured.failure;
    },
  };
}
