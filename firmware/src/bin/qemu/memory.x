/* QEMU's mps2-an385 and mps2-an386. RAM is the stack; the rest of that bank is the renderer's. */
MEMORY
{
  FLASH : ORIGIN = 0x00000000, LENGTH = 4M
  RAM   : ORIGIN = 0x20000000, LENGTH = 64K
}
