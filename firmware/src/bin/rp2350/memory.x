/* The flash from 768K on holds the pack. RAM is all ten banks, which follow each other. */
MEMORY
{
  FLASH : ORIGIN = 0x10000000, LENGTH = 768K
  RAM   : ORIGIN = 0x20000000, LENGTH = 520K
}

/* The ROM looks for the image definition in the first 4K. */
SECTIONS
{
  .start_block : ALIGN(4) { KEEP(*(.start_block)) } > FLASH
} INSERT AFTER .vector_table;

_stext = ALIGN(ADDR(.start_block) + SIZEOF(.start_block), 8);

INCLUDE ram_code.x
