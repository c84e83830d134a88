import { isoTimestamp, zoneAt } from './timestamp.js';

/** The earliest firmware names no zone. */
const RECORDED = /Recorded at (\d\d):(\d\d):(\d\d)(?:\.\d+)? (\d\d)\/(\d\d)\/(\d{4})(?= \(UTC| by AudioMoth)/;
/** The years in which AudioMoths named files by the seconds since 1970, in hexadecimal. */
const HEXADECIMAL_NAME = /^(?=\d*[A-F])(5[89A-F]|6[0-3])[\dA-F]{6}\.WAV$/;

/** What an AudioMoth's comment says. Any other comment gives nothing. */
export function readAudioMothComment(comment: string): Record<string, string | undefined> {
  const match = RECORDED.exec(comment);
  if (!match) return {};
  const [whole, hour, minute, second, day, month, year] = match;
  const zone = zoneAt(comment.slice(match.index + whole.length));
  const serial = /by AudioMoth ([0-9A-F]{16})/i.exec(comment)?.[1];
  return {
    timestamp: isoTimestamp([year, month, day, hour, minute, second], zone),
    device: serial ? `AudioMoth ${serial}` : 'AudioMoth',
    deployment: /during deployment ([0-9A-F]{16})/i.exec(comment)?.[1],
    // Its thermometer is in its processor, which the sun on the case can warm far above the air.
    recorder_temperature_c: /temperature was (-?\d{1,3}(?:\.\d+)?) ?C/.exec(comment)?.[1],
  };
}

/** Converters carry the comment into each format's own kind of tag, where it still stands as plain text. */
export function findAudioMothComment(bytes: Buffer): string | undefined {
  return /Recorded at \d\d:[ -~]+/.exec(bytes.toString('latin1'))?.[0];
}

/** The time in a name such as `5BDF45E0.WAV`. Like those files' comments, it names no zone. */
export function timestampInHexadecimal(name: string): string | undefined {
  return HEXADECIMAL_NAME.test(name) ? new Date(1000 * parseInt(name, 16)).toISOString().slice(0, 19) : undefined;
}
