//! The libraries, their samplers, and what the audit must say of each.

/// What `zigaudit check` must say.
#[derive(Clone, Copy, Debug)]
pub(super) enum Expect {
    /// `fail`, within four times the 2^k draws that the best known test needs.
    Fail(u32),
    /// The same, but `coarse` will do: the fault is one of resolution.
    Coarse(u32),
    /// Anything but `fail`, in 2^k draws.
    Sound(u32),
}

use Expect::{Coarse, Fail, Sound};

/// A name for the table, the arguments of the library's program, the law, and the outcome.
pub(super) type Case = (&'static str, &'static str, &'static str, Expect);

/// The commands are shell commands. They run in a scratch folder, with the programs in `$SRC`.
pub(super) struct Library {
    pub(super) name: &'static str,
    /// Installs or compiles, and prints the version.
    pub(super) setup: &'static str,
    /// Followed by a case's arguments, it writes draws without end.
    pub(super) program: &'static str,
    pub(super) format: &'static str,
    pub(super) cases: &'static [Case],
}

const ZIGGURAT: &str = "ZigguratXoshiro256StarStarGaussianRng Xoshiro256StarStarUniformRng";

#[rustfmt::skip]
pub(super) const LIBRARIES: [Library; 11] = [
    Library {
        name: "quantlib-1.41",
        setup: "pip_into quantlib-1.41 QuantLib==1.41 && echo QuantLib 1.41",
        program: "PYTHONPATH=quantlib-1.41 python3 $SRC/draw.py quantlib",
        format: "f64",
        cases: &[("Ziggurat over xoshiro256**", ZIGGURAT, "normal", Fail(22))],
    },
    Library {
        name: "quantlib-1.44",
        setup: "pip_into quantlib-1.44 QuantLib==1.44 && echo QuantLib 1.44",
        program: "PYTHONPATH=quantlib-1.44 python3 $SRC/draw.py quantlib",
        format: "f64",
        cases: &[
            ("Ziggurat over xoshiro256**", ZIGGURAT, "normal", Sound(24)),
            ("central limit over Mersenne Twister", "CentralLimitMersenneTwisterGaussianRng MersenneTwisterUniformRng", "normal", Fail(18)),
        ],
    },
    Library {
        name: "numpy",
        setup: "pip_into numpy numpy==2.4.6 && echo NumPy 2.4.6",
        program: "PYTHONPATH=numpy python3 $SRC/draw.py numpy",
        format: "f64",
        cases: &[
            ("`standard_normal`", "'rng.standard_normal(n)'", "normal", Sound(24)),
            ("the same, `.astype(float32)`", "'rng.standard_normal(n).astype(np.float32)'", "normal", Sound(24)),
            ("the same, `dtype=float32`", "'rng.standard_normal(n, dtype=np.float32)'", "normal", Sound(24)),
            ("the same, seeds 1 to 16 interleaved", "'np.stack([r.standard_normal(n) for r in rngs], 1)'", "normal", Sound(24)),
            ("`standard_exponential`", "'rng.standard_exponential(n)'", "exponential", Sound(24)),
            ("`standard_gamma(0.5)`", "'rng.standard_gamma(0.5, n)'", "gamma:0.5", Sound(24)),
            ("`standard_gamma(0.01)`", "'rng.standard_gamma(0.01, n)'", "gamma:0.01", Sound(24)),
            ("the same, `.astype(float32)`", "'rng.standard_gamma(0.01, n).astype(np.float32)'", "gamma:0.01", Sound(22)),
            ("`lognormal`", "'rng.lognormal(1, 2, n)'", "lognormal:1,2", Sound(22)),
            ("`standard_t(3)`", "'rng.standard_t(3, n)'", "t:3", Sound(22)),
            ("`beta(0.5, 0.2)`", "'rng.beta(0.5, 0.2, n)'", "beta:0.5,0.2", Sound(22)),
        ],
    },
    Library {
        name: "r",
        setup: "Rscript -e 'cat(\"R\", format(getRversion()))'",
        program: "Rscript $SRC/draw.R",
        format: "f64",
        cases: &[
            ("`rnorm`, Buggy Kinderman-Ramage", "'RNGkind(\"Mersenne-Twister\", \"Buggy Kinderman-Ramage\")' 'rnorm(n)'", "normal", Fail(20)),
            ("`rnorm`, Kinderman-Ramage over Multicarry", "'RNGkind(\"Marsaglia-Multicarry\", \"Kinderman-Ramage\")' 'rnorm(n)'", "normal", Fail(21)),
            ("`runif`, Multicarry", "'RNGkind(\"Marsaglia-Multicarry\")' 'runif(n)'", "uniform", Fail(20)),
            ("`set.seed(i); rnorm(1)`, i = 1, 2, ...", "NULL 'sapply(done + 1:n, function(i) { set.seed(i); rnorm(1) })'", "normal", Fail(14)),
            ("`rnorm`", "NULL 'rnorm(n)'", "normal", Sound(24)),
            ("`runif`", "NULL 'runif(n)'", "uniform", Sound(24)),
            ("`rexp`", "NULL 'rexp(n)'", "exponential", Sound(24)),
            ("`rgamma(n, 0.3)`", "NULL 'rgamma(n, 0.3)'", "gamma:0.3", Sound(22)),
            ("`rchisq(n, 5)`", "NULL 'rchisq(n, 5)'", "chi-square:5", Sound(22)),
        ],
    },
    Library {
        name: "rcppziggurat",
        setup: "{ [ -d rcpp ] || micromamba create -qy -p ./rcpp -c conda-forge r-rcppziggurat >&2; } && \
                rcpp/bin/Rscript -e 'cat(\"RcppZiggurat\", format(packageVersion(\"RcppZiggurat\")))'",
        program: "rcpp/bin/Rscript $SRC/draw.R",
        format: "f64",
        cases: &[("`zrnormMT`", "'library(RcppZiggurat); zsetseedMT(2024)' 'zrnormMT(n)'", "normal", Coarse(21))],
    },
    Library {
        name: "jax",
        setup: "pip_into jax jax==0.10.2 && echo JAX 0.10.2",
        program: "PYTHONPATH=jax JAX_PLATFORMS=cpu python3 $SRC/draw.py jax",
        format: "f64",
        cases: &[
            ("`random.normal`, float16", "float16", "normal", Fail(15)),
            ("`random.normal`, float32", "float32", "normal", Sound(25)),
        ],
    },
    Library {
        name: "gsl",
        setup: "cc -O2 $SRC/gsl.c $(gsl-config --cflags --libs) -o gsl && echo GSL $(gsl-config --version)",
        program: "env",
        format: "f64",
        cases: &[
            ("`gsl_ran_gaussian` over RANDU", "GSL_RNG_TYPE=randu ./gsl polar", "normal", Fail(16)),
            ("`gsl_ran_gaussian_ziggurat` over MT19937", "GSL_RNG_TYPE=mt19937 ./gsl ziggurat", "normal", Coarse(21)),
            ("`gsl_ran_gaussian` over MT19937", "GSL_RNG_TYPE=mt19937 ./gsl polar", "normal", Sound(24)),
        ],
    },
    Library {
        name: "go",
        setup: "go build -o go-draw $SRC/draw.go && go env GOVERSION | sed 's/go/Go /'",
        program: "./go-draw",
        format: "f64",
        cases: &[("`rand.NormFloat64`", "", "normal", Coarse(21))],
    },
    Library {
        name: "java",
        setup: "javac -d . $SRC/Draw.java && javac -version | sed 's/javac/Java/'",
        program: "java -cp . Draw",
        format: "f64be",
        cases: &[
            ("`new Random(i).nextGaussian()`, i = 0, 1, ...", "seeds", "normal", Fail(8)),
            ("`nextGaussian`", "stream", "normal", Sound(24)),
        ],
    },
    Library {
        name: "mono",
        setup: "mcs -out:Draw.exe $SRC/Draw.cs >&2 && echo Mono $(mono --version=number)",
        program: "mono Draw.exe",
        format: "f64",
        cases: &[("`NextDouble`, seeds 1 to 16 interleaved", "", "uniform", Fail(8))],
    },
    Library {
        name: "python",
        setup: "python3 --version",
        program: "python3 $SRC/draw.py random",
        format: "f64",
        cases: &[
            ("`random.gauss`", "gauss 0 1", "normal", Sound(22)),
            ("`random.gammavariate(2.5, 3)`", "gammavariate 2.5 3", "gamma:2.5,3", Sound(22)),
        ],
    },
];
