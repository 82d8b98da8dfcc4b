/* Samplers of 16-bit states, free of the system's maths library. Choose one with -DKIND. */
#include <stdint.h>

double sample(uint64_t state) {
    switch (KIND) {
    case 0: return state * 0x1p-16;
    case 1: return (state >> 1) * 0x1p-16;
    case 2: return (state >> 5 == 1 ? state << 7 : state) * 0x1p-16;
    case 3: return state % 900 == 899 ? -1 : state * 0x1p-16;
    default: return state == 77 ? __builtin_nan("") : 0.5;
    }
}
