/* QEMU's microbit. The rest of the flash holds the job. RAM is the stack, which faults if it
   overflows; the other 12K are the renderer's. */
MEMORY
{
  FLASH : ORIGIN = 0x00000000, LENGTH = 192K
  RAM   : ORIGIN = 0x20000000, LENGTH = 4K
}
