/* Box and Muller's method is exact, but not on two successive words of a congruential generator.
 * Here that is the "minimal standard", 16807 x mod 2^31 - 1. A small first word, which the tails
 * need, decides the angle too. So the tails are ragged and lopsided: the "Neave effect".
 *
 *     zigaudit exact bins --c box_muller_lcg.c --dist normal --bits 31
 */
#include <math.h>
#include <stdint.h>

#define MODULUS 2147483647

double sample(uint64_t state) {
    /* Any multiplier permutes the generator's states; this one lets a small --bits sample them. */
    uint64_t first = (state % (MODULUS - 1) + 1) * 1327217885 % MODULUS;
    uint64_t second = first * 16807 % MODULUS;
    double radius = sqrt(-2 * log((double)first / MODULUS));
    return radius * sin(6.283185307179586 * second / MODULUS);
}
