/* The flash's cache has 16 KiB, which the pack needs too, so the code that runs for each vertex,
   triangle and pixel lies in RAM, with its tables. Start-up copies it there as part of .data.

   The patterns match a module's path in both of Rust's ways to mangle names. */
SECTIONS
{
  .ram_code : ALIGN(4)
  {
    *(.text.*12rastrum_core5paint9triangles* .text.*12rastrum_core5paint8vertices*)
    *(.text.*12rastrum_core5paint5small* .text.*12rastrum_core5paint4ramp*)
    *(.text.*12rastrum_core5shade5loops4ramp* .text.*12rastrum_core6raster9gradients*)
    *(.text.*12rastrum_core5paint7corners* .text.*12rastrum_core5paint6survey*)
    *(.text.*12rastrum_core5paint8schedule* .text.*12rastrum_core5paint*12draw_cluster*)
    *(.text.*12rastrum_core5paint5wires* .text.*12rastrum_core6raster10short_line*)
    *(.text.*12rastrum_core6raster5spans* .text.*12rastrum_core6raster5small*)
    *(.text.*12rastrum_core6raster6shares* .text.*12rastrum_core6raster11perspective*)
    *(.text.*12rastrum_core5shade5loops5small* .text.*12rastrum_core5shade5loops4wide*)
    *(.text.*12rastrum_core5shade5loops6kernel* .text.*12rastrum_core5shade5loops6stroke*)
    *(.text.*12rastrum_core5paint4fill* .text.*12rastrum_core5shade8lighting*8Lighting*)
    *(.text.*12rastrum_core4math10reciprocal* .text.*12rastrum_core4math9direction*)
    *(.text.*12rastrum_core4math7product* .text.*12rastrum_core6target6canvas4fill*)
    *(.text.*16rastrum_firmware6player6screen6parcel*4Hash*)
    *(.text.*17compiler_builtins3mem* .text.__aeabi_mem* .text.__aeabi_l*)
    *(.rodata.*12rastrum_core4math* .rodata.*12rastrum_core6raster*)
    . = ALIGN(4);
  } > RAM AT > FLASH
} INSERT AFTER .data;

ASSERT(ADDR(.ram_code) - ADDR(.data) == LOADADDR(.ram_code) - LOADADDR(.data),
  "the code in RAM must follow .data in the flash as it does in RAM");
ASSERT(SIZEOF(.ram_code) >= 32K, "the patterns no longer match the renderer's hot code");
ASSERT(_stack_start - _stack_end >= 15K, "too little RAM is left for core 0's stack");
