/* The shift register of Marsaglia's 1999 posting, said to have period 2^32 - 1. Its first two
 * shifts are swapped, so its states fall into 64 cycles, some of them very short.
 *
 *     zigaudit exact orbits --c shift_register_1999.c
 */
#include <stdint.h>

uint32_t next(uint32_t state) {
    state ^= state << 17;
    state ^= state >> 13;
    return state ^ (state << 5);
}
