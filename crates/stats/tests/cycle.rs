//! The mean of chi-square on a stream that repeats, against every order of a short lap.

use stats::{Deviation, Pooling, chi_square};

const P: [f64; 3] = [0.2, 0.3, 0.5];
/// The bin of each draw of a lap.
const LAP: [usize; 7] = [0, 0, 0, 1, 2, 2, 2];

fn deviation() -> Deviation {
    Deviation::new(&P, &[3.0 / 7.0, 1.0 / 7.0, 3.0 / 7.0]).unwrap()
}

#[test]
fn it_is_the_mean_over_every_order_of_the_lap() {
    for draws in 1..=23 {
        // Only the set of draws in the last, partial lap matters, and all sets are equally likely.
        let sets = (0u32..1 << LAP.len()).filter(|set| u64::from(set.count_ones()) == draws % 7);
        let statistic = |set: u32| {
            let mut counts = [0; 3];
            for (place, bin) in LAP.into_iter().enumerate() {
                counts[bin] += draws / 7 + u64::from(set >> place & 1);
            }
            chi_square(&counts, &P, Pooling::None).unwrap().statistic
        };
        let mean = sets.clone().map(statistic).sum::<f64>() / sets.count() as f64;
        let predicted = deviation().expected_chi_square_on_cycle(draws, 7).unwrap();
        assert!(
            (predicted - mean).abs() < 1e-12,
            "{draws}: {predicted} {mean}"
        );
    }
}

#[test]
fn an_endless_cycle_gives_independent_draws() {
    let on_cycle = deviation()
        .expected_chi_square_on_cycle(50, u64::MAX)
        .unwrap();
    assert!((on_cycle - deviation().expected_chi_square(50)).abs() < 1e-12);
}

#[test]
fn no_draws_and_no_cycle_are_errors() {
    assert!(deviation().expected_chi_square_on_cycle(0, 7).is_err());
    assert!(deviation().expected_chi_square_on_cycle(7, 1).is_err());
}
