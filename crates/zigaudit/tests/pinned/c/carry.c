/* A small multiply-with-carry register: two mirrored cycles, fixed points and transient states. */
#include <stdint.h>

uint32_t next(uint32_t z) { return 249 * (z & 255) + (z >> 8); }
uint32_t output(uint32_t z) { return z & 255; }
