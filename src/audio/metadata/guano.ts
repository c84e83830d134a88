import { timestampOf } from './timestamp.js';

/** What a GUANO chunk says: one `Key: value` to a line. */
export function readGuano(text: string): Record<string, string | undefined> {
  const fields = new Map<string, string>();
  for (const line of text.split(/[\r\n]+/)) {
    const colon = line.indexOf(':');
    const value = line.slice(colon + 1).trim();
    if (colon > 0 && value) fields.set(line.slice(0, colon).trim().toLowerCase(), value);
  }
  const numeric = (value: string | undefined): string | undefined =>
    value && Number.isFinite(Number(value)) ? String(Number(value)) : undefined;
  const position = (fields.get('loc position') ?? '').split(/[\s,]+/).map(numeric);
  const [latitude, longitude] = position[0] && position[1] ? position : [];
  return {
    timestamp: timestampOf(fields.get('timestamp') ?? ''),
    device: [fields.get('model') ?? fields.get('make'), fields.get('serial')].filter(Boolean).join(' '),
    latitude,
    longitude,
    elevation_m: numeric(fields.get('loc elevation')),
    temperature_c: numeric(fields.get('temperature ext')),
    recorder_temperature_c: numeric(fields.get('temperature int')),
    humidity_percent: numeric(fields.get('humidity')),
    time_expansion: numeric(fields.get('te')),
    synthetic: fields.has('pipit|synthetic') ? 'TRUE' : undefined,
    sample_rate: numeric(fields.get('samplerate')),
  };
}
