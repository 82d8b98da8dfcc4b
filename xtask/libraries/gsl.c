/* Writes GSL's normals as raw doubles, without end: GSL_RNG_TYPE=NAME gsl polar|ziggurat */
#include <gsl/gsl_randist.h>
#include <stdio.h>
#include <string.h>

int main(int argc, char **argv) {
    int is_ziggurat = argc > 1 && strcmp(argv[1], "ziggurat") == 0;
    gsl_rng *rng = gsl_rng_alloc(gsl_rng_env_setup());
    gsl_rng_set(rng, 2025); /* RANDU needs an odd seed. */
    for (;;) {
        double x = is_ziggurat ? gsl_ran_gaussian_ziggurat(rng, 1) : gsl_ran_gaussian(rng, 1);
        if (fwrite(&x, sizeof x, 1, stdout) != 1) return 0;
    }
}
