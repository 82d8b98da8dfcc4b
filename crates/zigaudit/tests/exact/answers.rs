//! The sentences that open the text and the page.

use crate::Folder;

/// The first paragraph after the title, which must also come first on the page.
fn answer(code: &str, sweep: &str) -> String {
    let folder = Folder::with(code);
    let text = folder.output(&format!(
        "exact {sweep} --c f.c --bits 16 --report page.html"
    ));
    let answer = text.split("\n\n").nth(1).unwrap();
    let answer = Vec::from_iter(answer.split_whitespace()).join(" ");
    let (word, sentences) = answer.split_once(": ").unwrap();
    let boxed =
        format!("</h1>\n<p class=\"verdict {word}\"><strong>{word}</strong> {sentences}</p>");
    assert!(folder.read("page.html").contains(&boxed), "{boxed}");
    answer
}

#[track_caller]
fn assert_says(answer: &str, start: &str, phrases: &[&str]) {
    let has_all = phrases.iter().all(|phrase| answer.contains(phrase));
    assert!(answer.starts_with(start) && has_all, "{answer}");
}

#[test]
fn bins_say_where_how_large_and_when() {
    let of = |value: &str| {
        let code = format!("double sample(uint64_t s) {{ return ({value}) * 0x1p-16; }}");
        answer(&code, "bins --dist uniform")
    };
    let sound = of("s");
    assert!(
        sound.starts_with("no flaw:") && !sound.contains("draws"),
        "{sound}"
    );
    // Half of the states of bin 64 go to bin 65, and the other half to bins 2 and 3.
    let moved = of("s >> 9 != 64 ? s : s & 1 ? s + 512 : 1024 + (s & 511) * 2");
    let phrases = [
        "from 0.5000",
        "0 states where 512 are expected (100% too few)",
        " draws.",
    ];
    assert_says(&moved, "flaw:", &phrases);
    // The bins alone would pass. A share of 2^-16 shows nine times in ten within 2^16 ln 10 draws.
    let phrases = ["for 1 state, first for state 77", "about 150,000 draws"];
    assert_says(&of("s == 77 ? -1.0 : s"), "flaw:", &phrases);
}

#[test]
fn every_bin_is_behind_a_flag_and_a_fold() {
    let folder = Folder::new();
    let sweep = "exact bins --model rnor --bits 16";
    let bins = folder.output(&format!("{sweep} --csv")).lines().count() - 1;
    let short = folder.output(&format!("{sweep} --report page.html"));
    let long = folder.output(&format!("{sweep} --details"));
    assert!(short.lines().count() < 40 && long.lines().count() > bins);
    assert_eq!(short[..400], long[..400]);
    let page = folder.read("page.html");
    assert_eq!(
        page.split_once("<details>")
            .unwrap()
            .1
            .matches("<tr>")
            .count(),
        1 + bins
    );
}

#[test]
fn a_census_says_how_many_outputs_are_lost() {
    let of = |value| {
        answer(
            &format!("uint32_t map(uint32_t x) {{ return {value}; }}"),
            "preimages",
        )
    };
    assert_says(&of("5 * x"), "no flaw:", &["one to one"]);
    let phrases = ["49,152 outputs (75%)", "has 4 sources", "about 120 draws"];
    assert_says(&of("4 * x"), "flaw:", &phrases);
}

#[test]
fn orbits_say_how_short_the_period_is_and_where_the_output_is_uneven() {
    let of = |next, output| {
        let next = format!("uint32_t next(uint32_t x) {{ return {next}; }}");
        answer(
            &format!("{next} uint32_t output(uint32_t x) {{ return {output}; }}"),
            "orbits",
        )
    };
    assert_says(
        &of("5 * x + 1", "x"),
        "no flaw:",
        &["maximal, 65,536", "pass as even"],
    );
    let register = "x >> 1 ^ (x & 1 ? 0xb400 : 0)";
    assert_says(&of(register, "x"), "no flaw:", &["every state but 0"]);
    let phrases = ["period above 16,384", "state 0 repeats after 16,384 draws"];
    assert_says(&of("x + 4", "x >> 2"), "flaw:", &phrases);
    let phrases = [
        "is maximal",
        "low 7 bits of the output are uneven",
        "value 9 has 100% too few",
    ];
    let gap = "x % 128 == 9 ? x + 1 + x / 128 % 2 : x";
    assert_says(&of("5 * x + 1", gap), "flaw:", &phrases);
}
