//! The usual mistakes in a user's law are refused, before a sampler is blamed for them.

use laws::{AnyLaw, Atoms, Law, Split};

struct Given((f64, f64), Atoms, fn(f64) -> f64);

impl Law for Given {
    fn name(&self) -> String {
        "given".into()
    }
    fn support(&self) -> (f64, f64) {
        self.0
    }
    fn tails_within(&self, x: f64) -> Split {
        Split::new(self.2(x), 1.0 - self.2(x))
    }
    fn atoms(&self) -> Atoms {
        self.1
    }
}

const DIE: (f64, f64) = (1.0, 6.0);

#[test]
fn each_mistake_is_named() {
    for (law, reason) in [
        (Given(DIE, Atoms::Only, |x| x / 6.0), "rises smoothly"),
        (
            Given(DIE, Atoms::Only, |x| (x.ceil() - 1.0) / 6.0),
            "just after 1.0",
        ),
        (
            Given(DIE, Atoms::None, |x| x.floor() / 6.0),
            "jumps at 1.0;",
        ),
        (
            Given((0.0, 2.0), Atoms::None, |x| -(-x).exp_m1()),
            "must reach 1 and 0",
        ),
        (
            Given((7.0, 7.0), Atoms::None, |_| 1.0),
            "one value must implement `atoms`",
        ),
    ] {
        let message = AnyLaw::new(law).unwrap_err().to_string();
        assert!(message.contains(reason), "{message}");
    }
}

#[test]
fn sound_discrete_laws_are_taken() {
    for law in [
        Given(DIE, Atoms::Only, |x| x.floor() / 6.0),
        Given((7.0, 7.0), Atoms::Only, |_| 1.0),
        Given((1.0, 1e15), Atoms::Only, |x| x.floor() / 1e15),
        Given((0.25, 1.0), Atoms::Only, |x| (4.0 * x).floor() / 4.0),
    ] {
        AnyLaw::new(law).unwrap();
    }
}
