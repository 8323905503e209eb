//! Texts that would run away, and damaged ones.

use crate::errors;
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;
use solo45_assembler::assemble_text;

#[track_caller]
fn refused(text: &str, cause: &str) {
    let found = errors(text);
    assert!(found.len() == 1 && found[0].contains(cause), "{found:?}");
}

#[test]
fn runaway_macros_are_refused() {
    refused(".macro m | m | .endm | m", "nested more than 200 deep");
    refused(".macro m a | m <a a> | .endm | m x", "a line of more than 4096 characters");
    refused(".rept 77777 | .rept 77777 | ; | .endr | .endr", "more than 1000000 lines");
    let long_comment = "x".repeat(4000);
    refused(&format!(".rept 77777 | ;{long_comment} | .endr"), "more than 32 MB");
}

#[test]
fn a_text_of_too_many_lines_is_refused() {
    assert_eq!(errors(&"\n".repeat(2_000_000)), ["1000001:1 the text has more than 1000000 lines"]);
}

#[test]
fn deep_nesting_is_refused() {
    refused(&"<".repeat(100_000), "nested more than 100 deep");
    refused(&"-".repeat(100_000), "nested more than 100 deep");
    refused(&format!(".macro m a | .endm | m {}", "a< ".repeat(100_000)), "more than 100 deep");
    let sections: Vec<_> = (0..300).map(|number| format!(".psect s{number}")).collect();
    refused(&sections.join("\n"), "over 256 sections");
}

const SAMPLE: &str = include_str!("sample.mac");
const FRAGMENTS: &[&str] = &[
    "<",
    ">",
    "\n",
    "'",
    "\"",
    "^",
    "\\",
    ";",
    ",",
    ":",
    "=",
    "%",
    "(",
    "$",
    ".",
    "\u{e9}",
    "\t",
    "177777",
    "^f",
    "^r",
    "1e99",
    "\n.endm\n",
    "\n.endc\n",
    "\n.mexit\n",
    "\n.rept 3\n",
    "\n.iff\n",
    ".iif ",
    ".=",
];

proptest! {
    #![proptest_config(ProptestConfig {
        cases: std::env::var("PROPTEST_CASES").map_or(500, |cases| cases.parse().unwrap()),
        rng_seed: RngSeed::Fixed(45),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_damaged_text_is_assembled_or_refused_with_its_place(
        edits in prop::collection::vec((any::<Index>(), 0..12usize, prop::sample::select(FRAGMENTS)), 1..6)
    ) {
        let mut text = SAMPLE.to_owned();
        for (place, length, fragment) in edits {
            let start = text.floor_char_boundary(place.index(text.len()));
            text.replace_range(start..text.floor_char_boundary(start + length), fragment);
        }
        match assemble_text(&text) {
            Ok(assembly) => prop_assert!(assembly.image().len() <= 1 << 16),
            Err(messages) => prop_assert!(messages.contains("--> text:"), "{messages}"),
        }
    }
}
