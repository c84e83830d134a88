// Opus in Ogg (RFC 7845). It always decodes at 48 kHz.
import { checkLayout, damaged } from './decoder.js';
import { surroundOrder, type OggCodec } from './ogg-codec.js';
import { withOpusDecoder } from './opus-state.js';

const RATE = 48_000;
const MOST_PACKET_SAMPLES = 5760;

/** From the packet's first two bytes (RFC 6716, section 3.1). */
function packetSamples(packet: Buffer): number {
  if (packet.length === 0) return 0;
  const configuration = packet[0] >> 3;
  const perFrame =
    configuration < 12
      ? [480, 960, 1920, 2880][configuration & 3]
      : configuration < 16
        ? 480 << (configuration & 1)
        : 120 << (configuration & 3);
  return Math.min(perFrame * [1, 2, 2, packet[1] & 63][packet[0] & 3], MOST_PACKET_SAMPLES);
}

export function openOpus(path: string, head: Buffer): OggCodec {
  const [channels, family] = [head[9], head[18]];
  if (head.length < (family === 0 ? 19 : 21 + channels)) throw damaged(path, 'its header is incomplete');
  checkLayout(path, RATE, channels);
  if (family === 0 && channels > 2) throw damaged(path, `its header gives ${channels} channels, but not their order`);
  // A stereo decoder gives a mono stream on both sides, so that one decoder serves for nearly every file.
  const layout =
    family === 0
      ? { channels: 2 }
      : {
          channels,
          streamCount: head[19],
          coupledStreamCount: head[20],
          channelMappingTable: [...head.subarray(21, 21 + channels)],
        };
  const gain = 10 ** (head.readInt16LE(16) / (20 * 256));
  return {
    format: 'Ogg Opus',
    sampleRate: RATE,
    channels,
    skippedSamples: head.readUInt16LE(10),
    settlingSamples: RATE / 2,
    durations: (packets) => packets.map(packetSamples),
    async decode(packets, channel) {
      const stored = family === 1 ? (surroundOrder(channels)?.[channel] ?? channel) : channel;
      const samples = new Float32Array(packets.reduce((total, packet) => total + packetSamples(packet), 0));
      await withOpusDecoder(layout, (decoder) => {
        let at = 0;
        for (const packet of packets) {
          const count = packetSamples(packet);
          if (count > 0) samples.set(decoder.decodeFrame(packet).channelData[stored]?.subarray(0, count) ?? [], at);
          at += count;
        }
      });
      return { samples: gain === 1 ? samples : samples.map((value) => value * gain), lead: 0 };
    },
  };
}
