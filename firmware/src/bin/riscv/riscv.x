/* QEMU's virt board. It starts at the first address of its RAM. */
MEMORY
{
  CODE  : ORIGIN = 0x80000000, LENGTH = 4M
  STACK : ORIGIN = 0x80400000, LENGTH = 64K
}

ENTRY(_start)
_stack_end = ORIGIN(STACK);
_stack_start = ORIGIN(STACK) + LENGTH(STACK);

SECTIONS
{
  .text : { KEEP(*(.start)) *(.text .text.*) } > CODE
  .rodata : { *(.rodata .rodata.* .srodata .srodata.*) } > CODE
  .data : { *(.data .data.* .sdata .sdata.* .sbss .sbss.* .bss .bss.*) } > CODE
  /DISCARD/ : { *(.eh_frame) }
}
