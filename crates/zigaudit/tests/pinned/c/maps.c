/* Maps of each kind that `exact preimages` tells apart. Choose one with -DKIND. */
#include <stdint.h>

uint32_t map(uint32_t x) {
    switch (KIND) {
    case 0: return 5 * x + 1;
    case 1: return x % 16 ? x : x + 1;
    case 2: return x * x;
    case 3: return 7;
    default: return x * x >> 16;
    }
}
