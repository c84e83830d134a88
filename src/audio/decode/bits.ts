/** Reads bits, highest first. Past the end it gives zeros, and the caller finds `overran` set. */
export class BitReader {
  private readonly view: DataView;
  private readonly lastWord: number;

  constructor(
    private readonly bytes: Uint8Array,
    public position: number,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.lastWord = bytes.length - 4;
  }

  get overran(): boolean {
    return this.position > 8 * this.bytes.length;
  }

  /** Up to 32 bits; exactly 32 wrap round to a signed value. */
  unsigned(count: number): number {
    if (count > 24) return (this.unsigned(count - 16) << 16) | this.unsigned(16);
    if (count === 0) return 0;
    const value = this.peek(this.position) >>> (32 - count);
    this.position += count;
    return value;
  }

  signed(count: number): number {
    return (this.unsigned(count) << (32 - count)) >> (32 - count);
  }

  /** The number of zeros before the next one. */
  unary(): number {
    const start = this.position;
    while (this.peek(this.position) === 0 && !this.overran) this.position += 24;
    this.position += Math.clz32(this.peek(this.position)) + 1;
    return this.position - start - 1;
  }

  /** Rice-coded values. Most of the time goes here, so a code that fits one word is taken from one load. */
  rice(parameter: number, output: Int32Array, from: number, to: number): void {
    const { view, lastWord } = this;
    let position = this.position;
    for (let i = from; i < to; i++) {
      const word = position >>> 3 <= lastWord ? view.getInt32(position >>> 3) << (position & 7) : 0;
      const zeros = Math.clz32(word);
      const length = zeros + 1 + parameter;
      let folded: number;
      if (length <= 25) {
        folded = (word >>> (32 - length)) + ((zeros - 1) << parameter);
        position += length;
      } else {
        this.position = position;
        folded = (this.unary() << parameter) | this.unsigned(parameter);
        position = this.position;
      }
      output[i] = (folded >>> 1) ^ -(folded & 1);
    }
    this.position = position;
  }

  /** At least 25 bits from `position`, at the top of the word. */
  private peek(position: number): number {
    const at = position >>> 3;
    if (at <= this.lastWord) return this.view.getInt32(at) << (position & 7);
    const byte = (offset: number): number => (at + offset < this.bytes.length ? this.bytes[at + offset] : 0);
    return ((byte(0) << 24) | (byte(1) << 16) | (byte(2) << 8)) << (position & 7);
  }
}

function crcTable(polynomial: number, bits: number): Uint16Array {
  return Uint16Array.from({ length: 256 }, (_, byte) => {
    let value = byte << (bits - 8);
    for (let i = 0; i < 8; i++) value = (value << 1) ^ (value & (1 << (bits - 1)) ? polynomial : 0);
    return value & ((1 << bits) - 1);
  });
}

const CRC8 = crcTable(0x07, 8);
const CRC16 = crcTable(0x8005, 16);

/** Over bytes that end in their own checksum, both of these come to 0. */
export function crc8(bytes: Uint8Array, from: number, to: number): number {
  let crc = 0;
  for (let i = from; i < to; i++) crc = CRC8[crc ^ bytes[i]];
  return crc;
}

export function crc16(bytes: Uint8Array, from: number, to: number): number {
  let crc = 0;
  for (let i = from; i < to; i++) crc = ((crc << 8) & 0xffff) ^ CRC16[(crc >>> 8) ^ bytes[i]];
  return crc;
}
