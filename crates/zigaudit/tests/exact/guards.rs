//! Code that cannot be swept, and code that only looks so.

use crate::{Folder, assert_refusal};

const PREIMAGES: &str = "exact preimages --c f.c --bits 20";

#[test]
fn a_file_that_does_not_build_says_why() {
    for (code, reason) in [
        ("\nuint32_t map(uint32_t x) { return y; }", "f.c:2:"),
        ("#include \"absent.h\"", "absent.h"),
        (
            "uint32_t other(uint32_t x) { return x; }",
            "missing the function `map`: define `uint32_t map(",
        ),
        (
            "double map(double x) { return x; }",
            "`map` has the wrong type",
        ),
        (
            "int mix(int); uint32_t map(uint32_t x) { return mix(x); }",
            "mix",
        ),
    ] {
        Folder::with(code).assert_refused(PREIMAGES, &[reason]);
    }
    let folder = Folder::with("double sample(uint32_t s) { return s; }");
    folder.assert_refused(
        "exact bins --c f.c --bits 33",
        &["double sample(uint64_t state)"],
    );
    folder.assert_refused("exact bins --c g.c", &["cannot read g.c"]);
    let output = folder
        .command(PREIMAGES)
        .env("CC", "no-such-compiler")
        .output();
    assert_refusal(
        output.unwrap(),
        &["cannot run the C compiler `no-such-compiler`"],
    );
}

#[test]
fn a_crash_or_an_endless_loop_names_its_state() {
    for (fault, reason) in [
        ("*(volatile int *)8 = 1;", "SIGSEGV"),
        ("abort();", "SIGABRT"),
        ("exit(0);", "called exit"),
        ("return deep(x);", "stack overflow"),
        ("for (;;);", "endless loop"),
    ] {
        let folder = Folder::with(&format!(
            "#include <stdlib.h>
             uint32_t deep(uint32_t x) {{ volatile uint32_t kept = x; return deep(x + 1) / kept; }}
             uint32_t map(uint32_t x) {{ if (x == 777777) {{ {fault} }} return x; }}"
        ));
        folder.assert_refused(
            &format!("{PREIMAGES} --timeout 0.5"),
            &[reason, "state 777777 (0xbde31)"],
        );
    }
    let folder = Folder::with(
        "uint32_t next(uint32_t x) { if (x == 4321) __builtin_trap(); return x + 1; }",
    );
    folder.assert_refused(
        "exact orbits --c f.c --bits 16",
        &["`next` crashed", "state 4321 "],
    );
}

#[test]
fn the_first_nan_is_named() {
    let folder = Folder::with(
        "double sample(uint64_t s) { return s % 50000 == 49999 ? __builtin_nan(\"\") : 0; }",
    );
    folder.assert_refused("exact bins --c f.c --bits 48", &["NaN at state 49999 "]);
}

#[test]
fn hidden_state_is_noticed_however_rarely_it_shows() {
    for body in [
        "static uint32_t last; uint32_t y = last; last = x; return y;",
        "static uint32_t calls; return x + (++calls % 300007 == 0);",
        "static __thread uint32_t calls; return x + (++calls == 500000);",
        "static int is_spoilt; is_spoilt |= x == 999999; return x + is_spoilt;",
        "return rand();",
        "return x + (x % 4096 == 77 && rand() % 8 == 0);",
    ] {
        let folder = Folder::with(&format!(
            "#include <stdlib.h>\nuint32_t map(uint32_t x) {{ {body} }}"
        ));
        folder.assert_refused(
            &format!("{PREIMAGES} --threads 1"),
            &["hidden global state", "at state "],
        );
    }
}

#[test]
fn scratch_globals_lazy_tables_counters_and_printing_do_no_harm() {
    let folder = Folder::with(
        "#include <stdio.h>
         static volatile uint32_t scratch, calls;
         static uint32_t table[2], is_ready;
         uint32_t map(uint32_t x) {
             if (!is_ready) { puts(\"making the table\"); table[0] = 3; table[1] = 5; is_ready = 1; }
             scratch = x;
             calls++;
             return scratch * table[0] + table[1];
         }
         int main(void) { return 1; }",
    );
    let csv = folder.output(&format!("{PREIMAGES} --threads 4 --csv"));
    assert_eq!(csv, "sources,outputs\n0,0\n1,1048576\n");
}

#[test]
fn bad_requests_are_refused_before_any_work() {
    let code = "uint32_t map(uint32_t x) { return x; }";
    let folder = Folder::with(code);
    for (arguments, reason) in [
        ("bins --model rnor --bits 49", "48"),
        ("bins --model rnor --bits 33", "32 bits"),
        ("preimages --model kiss99", "kiss99"),
        ("preimages --model shr3 --memory 1M", "--memory"),
        (
            "preimages --model shr3 --memory 10M --threads 1",
            "--memory 16M",
        ),
        (
            "orbits --model shr3 --memory 8M --threads 1",
            "--memory 10M",
        ),
        ("preimages --model shr3 --shard 2/2 -o a", "I from 0"),
        ("preimages --model shr3 --shard 0/2", "--output"),
        (
            "preimages --model shr3 --shard 0/2 -o no/folder",
            "cannot write no/folder",
        ),
        (
            "preimages --model shr3 --shard 0/2 -o a --checkpoint ./a",
            "another use",
        ),
        ("preimages --c f.c --report f.c", "another use"),
    ] {
        folder.assert_refused(&format!("exact {arguments}"), &[reason]);
    }
    assert_eq!(folder.read("f.c"), code);
}
