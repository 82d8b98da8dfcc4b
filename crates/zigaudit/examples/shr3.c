/* The word that the Ziggurat of 2000 draws: a shift register's old value plus its new one. The
 * register visits every word but 0, yet the sum misses 36% of them. This is the paper's Table 1.
 *
 *     zigaudit exact preimages --c shr3.c --skip-zero
 */
#include <stdint.h>

uint32_t map(uint32_t x) {
    uint32_t y = x ^ (x << 13);
    y ^= y >> 17;
    y ^= y << 5;
    return x + y;
}
