//! The files that cases read. A word of a case such as `clipped-5000.f64` or `normal-40x100.txt`
//! is a recipe from this file, a shape, and an ending from [`encode`]. The shape is also the seed.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use flate2::read::GzDecoder;
use libm::exp;
use samplers::sound::{Law, Sampler};

use crate::encodings::encode;

pub(crate) const HERE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/pinned");

/// Puts into `folder` the input, the C file or the stored file that `word` names, if it names one.
pub(crate) fn provide(word: &str, folder: &Path) {
    let path = folder.join(word);
    if word.ends_with(".c") {
        fs::copy(Path::new(HERE).join("c").join(word), path).expect(word);
    } else if word.starts_with("stored/") {
        // Afresh for each run, since resuming finishes a checkpoint.
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, stored(word).expect(word)).unwrap();
    } else if let Some((recipe, [rows, width], ending)) = parse(word).filter(|_| !path.exists()) {
        let values = make(recipe, rows * width, width);
        fs::write(path, encode(ending, &values, width)).unwrap();
    }
}

fn stored(name: &str) -> io::Result<Vec<u8>> {
    let Ok(packed) = File::open(format!("{HERE}/{name}.gz")) else {
        return fs::read(Path::new(HERE).join(name));
    };
    let mut bytes = Vec::new();
    GzDecoder::new(packed).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn parse(word: &str) -> Option<(&str, [usize; 2], &str)> {
    let (stem, ending) = word.split_once('.')?;
    let (recipe, shape) = stem.split_once('-')?;
    let (rows, width) = shape.split_once('x').unwrap_or((shape, "1"));
    let shape = [rows.parse().ok()?, width.parse().ok()?];
    (!recipe.is_empty()).then_some((recipe, shape, ending))
}

fn map(values: Vec<f64>, change: impl FnMut(f64) -> f64) -> Vec<f64> {
    values.into_iter().map(change).collect()
}

fn zip(a: Vec<f64>, b: Vec<f64>, join: impl Fn(f64, f64) -> f64) -> Vec<f64> {
    a.into_iter().zip(b).map(|(a, b)| join(a, b)).collect()
}

/// Sets the values at `places`, in order, each from those that are there by then.
fn set(
    mut values: Vec<f64>,
    places: impl IntoIterator<Item = usize>,
    value: impl Fn(&[f64], usize) -> f64,
) -> Vec<f64> {
    for at in places {
        values[at] = value(&values, at);
    }
    values
}

fn make(recipe: &str, n: usize, width: usize) -> Vec<f64> {
    let draw = |law, stream| {
        let mut values = vec![0.0; n];
        Sampler::new(law, n as u64, stream).fill(&mut values);
        values
    };
    let normal = || draw(Law::STANDARD_NORMAL, 0);
    let gamma = |shape, stream| draw(Law::gamma(shape, 1.0).unwrap(), stream);
    let uniforms = |stream| map(gamma(1.0, stream), |x| exp(-x));
    let uniform = || uniforms(1);
    let student = |df: f64| {
        zip(normal(), gamma(df / 2.0, 1), |z, g| {
            z / (2.0 * g / df).sqrt()
        })
    };
    let beta = |a, b| zip(gamma(a, 1), gamma(b, 2), |a, b| a / (a + b));
    let on_grid = |bits: i32| {
        map(uniform(), |u| {
            libm::ldexp(libm::ldexp(u, bits).floor(), -bits)
        })
    };
    let planted = |value| set(normal(), [n * 3 / 4], |_, _| value);
    let paired = |second: fn(f64) -> f64| set(normal(), (1..n).step_by(2), |x, i| second(x[i - 1]));
    // Normals, less those that `rejects` picks by their value and a uniform.
    let rejecting = |rejects: fn(f64, f64) -> bool| {
        let all = normal().into_iter().zip(uniform());
        all.filter(|&(x, u)| !rejects(x, u)).map(|p| p.0).collect()
    };
    let filtered = |lag: usize, weight: f64| {
        let rest = (1.0 - weight * weight).sqrt();
        set(normal(), lag..n, |x, i| weight * x[i - lag] + rest * x[i])
    };
    let sharing_sizes = |lag: usize| {
        set(normal(), (lag..n).step_by(5), |x, i| {
            (1.001 * x[i - lag]).copysign(x[i])
        })
    };
    let row = |row: usize| row * width..(row + 1) * width;

    match recipe {
        // Sound draws.
        "normal" => normal(),
        "exponential" => gamma(1.0, 0),
        "gamma3" => gamma(3.0, 0),
        "gamma_tiny" => gamma(0.001, 0),
        "uniform" => uniform(),
        "lognormal" => map(normal(), exp),
        "chi4" => map(gamma(2.0, 0), |x| 2.0 * x),
        "t1" => student(1.0),
        "t5" => student(5.0),
        "beta2_5" => beta(2.0, 5.0),
        "beta_piled" => beta(0.5, 0.02),
        "iq" => map(normal(), |x| 100.0 + 15.0 * x),
        "bits10" => on_grid(10),
        "bits20" => on_grid(20),
        "bits23" => on_grid(23),
        "bits24" => on_grid(24),
        "bits32" => on_grid(32),
        "exponential23" => map(on_grid(23), |u| -libm::log1p(-u)),
        // Too high by four units in the last place of a float32.
        "sloppy" => map(normal(), |x| 1500.0005 + 0.01 * x),

        // A wrong law.
        "wide" => map(normal(), |x| 1.05 * x),
        "narrow" => map(normal(), |x| 0.9 * x),
        "shifted" => map(normal(), |x| x + 0.1),
        "moved" => map(normal(), |x| 2.0 * x - 3.0),
        "times9" => map(normal(), |x| 9.0 * x),
        "slow" => map(gamma(1.0, 0), |x| 4.0 * x),
        "gamma3_by_2" => map(gamma(3.0, 0), |x| 2.0 * x),
        "from2to7" => map(uniform(), |u| 2.0 + 5.0 * u),
        "lognormal_mean1" => map(normal(), |x| exp(0.832_554_6 * x - 0.346_573_6)),
        "folded" => map(normal(), f64::abs),
        "clipped" => map(normal(), |x| x.clamp(-3.0, 3.0)),
        "zeros" => zip(normal(), uniform(), |x, u| if u < 0.01 { 0.0 } else { x }),
        "floored" => map(normal(), |x| (10.0 * x).floor() / 10.0),
        "cut" => rejecting(|x, _| x >= 3.0),
        "thin" => rejecting(|x, u| x < -3.0 && u < 0.7),
        "thin_both" => rejecting(|x, u| x.abs() > 3.0 && u < 0.7),
        "heavy" => map(normal(), |x| if x > 3.0 { 2.0 * x - 3.0 } else { x }),
        "wedge" => rejecting(|x, u| (1.2..1.3).contains(&x.abs()) && u < 0.3),
        "dent" => rejecting(|x, u| (0.5..0.55).contains(&x) && u < 0.5),
        "ragged" => rejecting(|x, u| (3000.0 * x).rem_euclid(1.0) < 0.5 && u < 0.6),
        "nan" => planted(f64::NAN),
        "infinite" => planted(f64::NEG_INFINITY),
        "outlier" => planted(8.5),
        "placeholder" => planted(-9999.0),
        "negative" => set(gamma(1.0, 0), [n / 2], |_, _| -0.25),
        "exact_zero" => set(gamma(3.0, 0), [n / 2], |_, _| 0.0),

        // Dependence within a stream.
        "stuck" => vec![0.25; n],
        "sorted" => {
            let mut values = normal();
            values.sort_by(f64::total_cmp);
            values
        }
        "antithetic" => paired(|x| -x),
        "twice" => paired(|x| x),
        "joined" => normal()[..n / 2].repeat(2),
        "standardised" => {
            let mean = normal().iter().sum::<f64>() / n as f64;
            let centred = map(normal(), |x| x - mean);
            let sd = (centred.iter().map(|x| x * x).sum::<f64>() / (n - 1) as f64).sqrt();
            map(centred, |x| x / sd)
        }
        "weyl" => set(uniform(), 0..n, |_, i| {
            ((i + 1) as f64 * 2f64.sqrt()).fract()
        }),
        "randu" => {
            let seeded = set(uniform(), [0], |_, _| libm::ldexp(1.0, -31));
            set(seeded, 1..n, |u, i| (65539.0 * u[i - 1]).fract())
        }
        "fibonacci" => set(uniform(), 55..n, |u, i| {
            (u[i - 55] - u[i - 24]).rem_euclid(1.0)
        }),
        "markov" => filtered(1, 0.1),
        "feedback" => filtered(17, 0.1),
        "sizes1" => sharing_sizes(1),
        "sizes1000" => sharing_sizes(1000),

        // Faults across the rows of a matrix.
        "bad_column" => set(normal(), (7..n).step_by(width), |x, i| 0.8 * x[i]),
        "bad_row" => set(normal(), row(4), |_, _| 0.0),
        "distance37" => set(normal(), (37 * width + 5..n).step_by(width), |x, i| {
            0.25 * x[i - 37 * width] + 0.9682 * x[i]
        }),
        "alternating" => set(normal(), 3 * width..n, |x, i| {
            [0.15, -0.15][i % 2] * x[i - 3 * width] + 0.9887 * x[i]
        }),
        "related_pair" => set(normal(), row(14), |x, i| {
            (1.001 * x[i - 11 * width]).copysign(x[i])
        }),
        "copied" => set(normal(), row(6), |x, i| x[i - 4 * width]),
        "copied_late" => set(normal(), row(6).take(width - 20), |x, i| {
            x[i - 4 * width + 20]
        }),
        "summed" => set(uniform(), row(17), |u, i| {
            (u[i - 15 * width] - u[i - 12 * width] + u[i - 6 * width] + 1.37).fract()
        }),
        "triples" => set(uniform(), (2..n).step_by(3), |u, i| {
            (u[i - 1] + u[i - 2]).fract()
        }),
        _ => panic!("there is no recipe `{recipe}`"),
    }
}
