import { isoTimestamp } from './timestamp.js';

const RECORDED =
  /Recorded at (\d\d):(\d\d):(\d\d)(?:\.\d+)? (\d\d)\/(\d\d)\/(\d{4}) \(UTC(?:([+-])(\d\d?)(?::(\d\d))?)?\)/;

/** What an AudioMoth's comment says. Any other comment gives nothing. */
export function readAudioMothComment(comment: string): Record<string, string | undefined> {
  const match = RECORDED.exec(comment);
  if (!match) return {};
  const [, hour, minute, second, day, month, year, sign, zoneHours, zoneMinutes = '00'] = match;
  const zone = sign ? `${sign}${zoneHours.padStart(2, '0')}:${zoneMinutes}` : 'Z';
  const serial = /by AudioMoth ([0-9A-F]{16})/i.exec(comment)?.[1];
  return {
    timestamp: isoTimestamp([year, month, day, hour, minute, second], zone),
    device: serial ? `AudioMoth ${serial}` : 'AudioMoth',
    deployment: /during deployment ([0-9A-F]{16})/i.exec(comment)?.[1],
    temperature_c: /temperature was (-?\d{1,3}(?:\.\d+)?) ?C/.exec(comment)?.[1],
  };
}
