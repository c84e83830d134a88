// The decoder takes only whole streams, so each stretch is wrapped as a small stream of its own.
import { StbVorbis } from 'stb-vorbis';
import { checkLayout, damaged } from './decoder.js';
import { surroundOrder, type OggCodec } from './ogg-codec.js';
import { writePages } from './ogg-pages.js';

const MODE_BITS = 41;
const EMPTY_COMMENTS = Buffer.from('\x03vorbis\0\0\0\0\0\0\0\0\x01', 'latin1');

/** Vorbis packs bits from the lowest up. */
function bitsAt(bytes: Buffer, position: number, count: number): number {
  let value = 0;
  for (let i = 0; i < count; i++) value += ((bytes[(position + i) >> 3] >> ((position + i) & 7)) & 1) * 2 ** i;
  return value;
}

/**
 * Whether each mode uses long blocks. The modes close the setup header, after their count, so they are read from the
 * end without parsing the codebooks. Each is a flag, 32 zero bits and a mapping.
 */
function readModes(setup: Buffer): boolean[] | undefined {
  const last = setup.findLastIndex((byte) => byte !== 0);
  const end = 8 * last + 31 - Math.clz32(setup[last]);
  let found: boolean[] | undefined;
  for (
    let count = 1, at = end - MODE_BITS;
    count <= 64 && at > 64 && bitsAt(setup, at + 1, 32) === 0;
    count++, at -= MODE_BITS
  ) {
    const first = at;
    if (bitsAt(setup, first - 6, 6) === count - 1)
      found = Array.from({ length: count }, (_, mode) => bitsAt(setup, first + mode * MODE_BITS, 1) === 1);
  }
  return found;
}

/** Undefined for surround sound, which this decoder gets wrong. */
export async function openVorbis(path: string, [identity, , setup]: readonly Buffer[]): Promise<OggCodec | undefined> {
  const modes = setup && readModes(setup);
  if (identity.length < 30 || !modes) throw damaged(path, 'its header is incomplete');
  const [channels, sampleRate] = [identity[11], identity.readUInt32LE(12)];
  checkLayout(path, sampleRate, channels);
  if (channels > 4) return undefined;
  const [short, long] = [1 << (identity[28] & 15), 1 << (identity[28] >> 4)];
  const modeBits = 32 - Math.clz32(modes.length - 1);
  const blockOf = (packet: Buffer): number => (modes[bitsAt(packet, 1, modeBits)] ? long : short);
  // A packet completes the sound between the centre of its block and that of the one before.
  const durations = (packets: readonly Buffer[]): number[] =>
    packets.map((packet, index) => (index === 0 ? 0 : (blockOf(packets[index - 1]) + blockOf(packet)) / 4));
  await StbVorbis.ready;
  return {
    format: 'Ogg Vorbis',
    sampleRate,
    channels,
    skippedSamples: 0,
    settlingSamples: 2 * long,
    durations,
    async decode(all, channel) {
      // The decoder starts late after a long block that leads to a short one, so it is started on the short one.
      const skipsFirst = all.length > 1 && blockOf(all[0]) > blockOf(all[1]);
      const packets = all.slice(Number(skipsFirst));
      if (packets.length < 2) return { samples: new Float32Array(0), lead: 0 };
      let position = 0;
      const granules = durations(packets).map((duration) => (position += duration));
      const decoded = StbVorbis.decode(
        writePages([identity, EMPTY_COMMENTS, setup, ...packets], [0, 0, 0, ...granules]),
      );
      return {
        samples: decoded.channels[surroundOrder(channels)?.[channel] ?? channel],
        lead: skipsFirst ? (long + short) / 4 : 0,
      };
    },
  };
}
