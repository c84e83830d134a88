// The `wamd` chunk of Wildlife Acoustics' recorders: a run of fields, each a 16-bit tag, a 32-bit length and a value.
import { timestampOf } from './timestamp.js';

const TAGS = {
  model: 0x01,
  serial: 0x02,
  start: 0x05,
  firstFix: 0x06,
  expansion: 0x0f,
  lastPosition: 0x14,
  inside: 0x15,
  outside: 0x16,
  humidity: 0x17,
};
const HEAD_BYTES = 6;

function fieldsOf(bytes: Buffer): Map<number, Buffer> {
  const fields = new Map<number, Buffer>();
  for (let at = 0; at + HEAD_BYTES <= bytes.length;) {
    const end = at + HEAD_BYTES + bytes.readUInt32LE(at + 2);
    if (end <= bytes.length) fields.set(bytes.readUInt16LE(at), bytes.subarray(at + HEAD_BYTES, end));
    at = end;
  }
  return fields;
}

const NUMBER = String.raw`\s*([+-]?\d{1,5}(?:\.\d+)?)\s*`;
/** `WGS84,45.1,N,73.5,W,120`. The datum may be empty, and an Echo Meter writes signs in place of the letters. */
const POSITION = new RegExp(`^[^,]*,${NUMBER}(?:,\\s*([NS]))?,${NUMBER}(?:,\\s*([EW]))?(?:,${NUMBER})?`, 'i');

/** Undefined where the position was never set, which leaves it at zero. */
function positionIn(text: string): Record<string, string | undefined> | undefined {
  const [, north, northLetter, east, eastLetter, height] = POSITION.exec(text) ?? [];
  const signed = (value: string, letter: string = ''): string =>
    String(/[SW]/i.test(letter) ? -Math.abs(Number(value)) : Number(value));
  if (!Number(north) && !Number(east)) return undefined;
  return {
    latitude: signed(north, northLetter),
    longitude: signed(east, eastLetter),
    elevation_m: height && signed(height),
  };
}

function celsiusIn(text: string): string | undefined {
  const [, value, unit] = new RegExp(`^${NUMBER}°?([CF]?)`).exec(text) ?? [];
  return value && String(unit === 'F' ? Number(((Number(value) - 32) / 1.8).toFixed(2)) : Number(value));
}

export function readWamd(bytes: Buffer = Buffer.alloc(0)): Record<string, string | undefined> {
  const fields = fieldsOf(bytes);
  const text = (name: keyof typeof TAGS): string => (fields.get(TAGS[name])?.toString().split('\0')[0] ?? '').trim();
  const expansion = fields.get(TAGS.expansion);
  return {
    timestamp: timestampOf(text('start')),
    device: [text('model'), text('serial')].filter(Boolean).join(' '),
    ...(positionIn(text('firstFix')) ?? positionIn(text('lastPosition'))),
    temperature_c: celsiusIn(text('outside')),
    recorder_temperature_c: celsiusIn(text('inside')),
    humidity_percent: new RegExp(`^${NUMBER}`).exec(text('humidity'))?.[1],
    time_expansion: expansion?.length === 2 ? String(expansion.readUInt16LE()) : undefined,
  };
}
