// The Ogg container (RFC 3533): pages, which carry a codec's packets.
import { oncePerFile, type Source } from './source.js';

export interface Page {
  readonly offset: number;
  readonly bytes: number;
  readonly flags: number;
  /** The codec's count of samples at the end of the last packet that this page completes; −1 if it completes none. */
  readonly granule: number;
  readonly serial: number;
  readonly sequence: number;
}

/** Packets that follow one another with no page lost between them. */
export interface PacketRun {
  readonly packets: Buffer[];
  /** The first page with a count: its granule, and how many of the packets it and those before it complete. */
  anchor?: { readonly granule: number; readonly packets: number; readonly isLast: boolean };
}

export const [CONTINUES, BEGINS, ENDS] = [1, 2, 4];
const HEADER_BYTES = 27;
const MOST_PAGE_BYTES = HEADER_BYTES + 255 + 255 * 255;
const SCAN_BYTES = 1 << 20;

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let value = byte << 24;
  for (let i = 0; i < 8; i++) value = (value << 1) ^ (value < 0 ? 0x04c11db7 : 0);
  return value;
});

/** The checksum's own four bytes count as zeros. */
function checksum(page: Buffer): number {
  let crc = 0;
  for (let i = 0; i < page.length; i++) crc = (crc << 8) ^ CRC_TABLE[(crc >>> 24) ^ (i >= 22 && i < 26 ? 0 : page[i])];
  return crc;
}

function pageAt(block: Buffer, at: number, blockOffset: number): Page | undefined {
  if (at + HEADER_BYTES > block.length) return undefined;
  const body = at + HEADER_BYTES + block[at + 26];
  let end = body;
  for (let i = at + HEADER_BYTES; i < body; i++) end += block[i];
  if (!(end <= block.length)) return undefined;
  const [granule, serial, sequence] = [
    Number(block.readBigInt64LE(at + 6)),
    block.readUInt32LE(at + 14),
    block.readUInt32LE(at + 18),
  ];
  return { offset: blockOffset + at, bytes: end - at, flags: block[at + 5], granule, serial, sequence };
}

/** Every page that is whole and passes its checksum. */
export const indexPages = oncePerFile((source: Source): Page[] => {
  const pages: Page[] = [];
  for (let offset = 0; offset < source.size;) {
    const block = source.read(offset, SCAN_BYTES + MOST_PAGE_BYTES);
    let next = 0;
    for (let at = block.indexOf('OggS'); at >= 0 && at < SCAN_BYTES; at = block.indexOf('OggS', next)) {
      const page = pageAt(block, at, offset);
      const isSound =
        page !== undefined && checksum(block.subarray(at, at + page.bytes)) === block.readInt32LE(at + 22);
      if (isSound) pages.push(page);
      next = at + (isSound ? page.bytes : 1);
    }
    offset += Math.max(next, SCAN_BYTES);
  }
  return pages;
});

/** A packet that began before the first of the pages is left out. */
export function readPackets(source: Source, pages: readonly Page[]): PacketRun[] {
  const runs: PacketRun[] = [];
  let parts: Buffer[] | undefined;
  pages.forEach((page, index) => {
    const follows = page.sequence === pages[index - 1]?.sequence + 1;
    if (!follows) runs.push({ packets: [] });
    if (!follows || !(page.flags & CONTINUES)) parts = page.flags & CONTINUES ? undefined : [];
    const run = runs[runs.length - 1];
    const bytes = source.read(page.offset, page.bytes);
    let at = HEADER_BYTES + bytes[26];
    for (const size of bytes.subarray(HEADER_BYTES, at)) {
      parts?.push(bytes.subarray(at, at + size));
      at += size;
      if (size === 255) continue;
      if (parts) run.packets.push(Buffer.concat(parts));
      parts = [];
    }
    if (page.granule >= 0 && run.packets.length > 0)
      run.anchor ??= { granule: page.granule, packets: run.packets.length, isLast: Boolean(page.flags & ENDS) };
  });
  return runs;
}

/** A stream with each packet on a page of its own. `granules` has one count for each packet. */
export function writePages(packets: readonly Buffer[], granules: readonly number[]): Buffer {
  const pages = packets.map((packet, index) => {
    const full = Math.floor(packet.length / 255);
    const page = Buffer.concat([
      Buffer.alloc(HEADER_BYTES),
      Buffer.alloc(full, 255),
      Buffer.of(packet.length % 255),
      packet,
    ]);
    page.write('OggS');
    page[5] = index === 0 ? BEGINS : index === packets.length - 1 ? ENDS : 0;
    page.writeBigInt64LE(BigInt(granules[index]), 6);
    page.writeUInt32LE(index, 18);
    page[26] = full + 1;
    page.writeInt32LE(checksum(page), 22);
    return page;
  });
  return Buffer.concat(pages);
}
