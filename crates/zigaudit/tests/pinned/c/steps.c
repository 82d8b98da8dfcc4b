/* Transitions without an output. Choose one with -DKIND. */
#include <stdint.h>

uint32_t next(uint32_t x) {
    uint32_t first = 0, length = 1;
    switch (KIND) {
    case 0: return x >> 1 ^ (x & 1 ? 0xb400 : 0);
    case 1: return x * x + 1;
    case 2: return x + 64;
    default: /* A cycle of each length from 1 up. */
        while (first + length <= x) first += length++;
        return first + (x - first + 1) % length;
    }
}
