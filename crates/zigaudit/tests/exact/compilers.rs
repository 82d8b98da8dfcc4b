//! Old dialects of C, and what a compiler chooses for itself.

use crate::Folder;

const OLD: &str = "#include <math.h>
    static twice(x) unsigned x; { return x + x; }
    unsigned map(x) unsigned x; { return twice(x); }
    unsigned next(x) unsigned x; { return x + 2; }
    double sample(s) unsigned s; { return ldexp((double)s, -8); }";

#[test]
fn every_sweep_takes_c_of_1989() {
    let folder = Folder::with(OLD);
    for dialect in ["-std=gnu89", "-ansi"] {
        let run = |sweep| {
            folder.json(&format!(
                "exact {sweep} --c f.c --bits 8 --cflags={dialect}"
            ))
        };
        assert_eq!(run("preimages")["missed_outputs"], 128);
        assert_eq!(run("orbits")["longest_cycle"], 128);
        assert_eq!(run("bins --dist uniform")["bins"][3]["count"], 16);
    }
    let wide = "exact bins --c f.c --bits 33 --cflags=-std=gnu89";
    folder.assert_refused(wide, &["wrong type", "double sample(uint64_t state)"]);
}

#[test]
fn the_old_dialect_is_advised_only_where_it_helps() {
    let advises = |body| {
        let folder = Folder::with(&format!("uint32_t map(uint32_t x) {{ {body} }}"));
        let output = folder.command("exact preimages --c f.c").output().unwrap();
        assert_eq!(output.status.code(), Some(2));
        String::from_utf8_lossy(&output.stderr).contains("-std=gnu89")
    };
    assert!(advises("int restrict = 1; return x + restrict;"));
    assert!(!advises("return y;"));
}

#[test]
fn the_sign_of_char_is_noted_and_the_flags_are_reported() {
    let folder = Folder::with("uint32_t map(uint32_t x) { char c = x; return c < 0 ? 0 : x; }");
    for (sign, missed) in [("signed", 128), ("unsigned", 0)] {
        let flag = format!("-f{sign}-char");
        let sweep = format!("exact preimages --c f.c --bits 8 --cflags={flag}");
        let output = folder
            .command(&format!("{sweep} --shard 0/1 -o a"))
            .output();
        let note = String::from_utf8(output.unwrap().stderr).unwrap();
        assert!(note.contains(&format!("char is {sign}")), "{note}");
        let result = folder.json("merge a");
        assert_eq!(result["missed_outputs"], missed);
        let flags = result["compiler_flags"].as_str().unwrap();
        assert!(
            flags.contains("-fwrapv") && flags.ends_with(&flag),
            "{flags}"
        );
        assert!(
            folder
                .output(&format!("{sweep} --report page.html"))
                .contains(flags)
        );
        assert!(folder.read("page.html").contains(flags));
    }
}
