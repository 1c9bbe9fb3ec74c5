// What the boot ROM does with a UF2 file, and what it demands of the image.

const BLOCK_BYTES = 512;
const HEADER_BYTES = 32;
const PAGE_BYTES = 256;
const FLASH_START = 0x1000_0000;
const HAS_FAMILY = 0x2000;
const RP2040_FAMILY = 0xe48b_ff56;

/** The application's vector table, which follows the second stage of the boot. */
export const VECTOR_TABLE = FLASH_START + PAGE_BYTES;

/** Writes the blocks of `file` to `flash`. Throws if the boot ROM would not start the result. */
export function loadUf2(file: Buffer, flash: Uint8Array): void {
  const count = file.length / BLOCK_BYTES;
  for (let index = 0; index < count; index++) {
    const block = file.subarray(index * BLOCK_BYTES, (index + 1) * BLOCK_BYTES);
    const expect = (field: string, offset: number, value: number) => {
      if (block.readUInt32LE(offset) !== value) {
        throw new Error(`block ${index} of the UF2 has the wrong ${field}`);
      }
    };
    expect("first magic number", 0, 0x0a32_4655);
    expect("second magic number", 4, 0x9e5d_5157);
    expect("flags", 8, HAS_FAMILY);
    expect("payload size", 16, PAGE_BYTES);
    expect("number", 20, index);
    expect("count of blocks", 24, count);
    expect("family", 28, RP2040_FAMILY);
    expect("last magic number", BLOCK_BYTES - 4, 0x0ab1_6f30);
    const offset = block.readUInt32LE(12) - FLASH_START;
    if (offset < 0 || offset >= flash.length || offset % PAGE_BYTES !== 0) {
      throw new Error(`block ${index} of the UF2 is not a page of the flash`);
    }
    flash.set(block.subarray(HEADER_BYTES, HEADER_BYTES + PAGE_BYTES), offset);
  }

  const secondStage = Buffer.from(flash.subarray(0, PAGE_BYTES));
  if (crc32Mpeg2(secondStage.subarray(0, -4)) !== secondStage.readUInt32LE(PAGE_BYTES - 4)) {
    throw new Error("the second stage of the boot has the wrong checksum");
  }
}

function crc32Mpeg2(bytes: Uint8Array): number {
  let crc = -1;
  for (const byte of bytes) {
    crc ^= byte << 24;
    for (let bit = 0; bit < 8; bit++) {
      crc = crc < 0 ? (crc << 1) ^ 0x04c1_1db7 : crc << 1;
    }
  }
  return crc >>> 0;
}
