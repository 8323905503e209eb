//! `solo45 asm`.

use crate::support::{Folder, media};
use sha2::{Digest, Sha256};

const PROGRAM: &str = "\t.asect\n\t. = 4\nstart:\tbr\tstart\n\t.end\tstart\n";

#[test]
fn the_output_takes_its_form_from_its_name() {
    let folder = Folder::new();
    folder.write("p.mac", PROGRAM);
    folder.run(&["asm", "p.mac", "--listing", "-"]).succeeds().prints("000004  000777");
    assert_eq!(folder.read("p.img"), [0, 0, 0, 0, 0xff, 1]);
    folder.run(&["asm", "p.mac", "-o", "p.lda"]).succeeds();
    assert_eq!(folder.read("p.lda"), [1, 0, 8, 0, 4, 0, 0xff, 1, 243, 1, 0, 6, 0, 4, 0, 245]);
}

#[test]
fn an_error_names_its_file_and_nothing_is_written() {
    let folder = Folder::new();
    folder.write("a.mac", "x = 1\n").write("b.mac", "\tnop\n\tmov\tx,y\n").write("out", "old");
    folder
        .run(&["asm", "a.mac", "b.mac", "-o", "out", "--listing", "list"])
        .exits(1)
        .says("b.mac:2:8");
    folder.run(&["asm", "a.mac", "-o", "a.mac"]).exits(1).says("is an input");
    assert_eq!(folder.names(), ["a.mac", "b.mac", "out"]);
    assert_eq!((folder.text("out"), folder.text("a.mac")), ("old".into(), "x = 1\n".into()));
}

#[test]
fn a_source_that_stores_nothing_is_pointed_out() {
    let folder = Folder::new();
    folder.write("p.mac", "x = 1\n").run(&["asm", "p.mac"]).succeeds().says("stores nothing");
    assert_eq!(folder.write("p.mac", PROGRAM).run(&["asm", "p.mac"]).succeeds().stderr, "");
}

#[test]
#[ignore = "needs SOLO45_MEDIA"]
fn media_the_1975_kernel_assembles_unchanged() {
    let folder = Folder::new();
    folder.run(&["disk", "get", &media("solo.rk05.dsk"), "--all"]).succeeds();
    let texts = ["KERNELTEXT1", "KERNELTEXT2", "KERNELTEXT3", "KERNELTEXT4"];
    assert_eq!(folder.run(&[&["asm", "-o", "k.img"], &texts[..]].concat()).succeeds().stderr, "");
    let image = folder.read("k.img");
    assert_eq!(image.len(), 8440);
    assert_eq!(
        format!("{:x}", Sha256::digest(image)),
        "eaea39388e874fbd2e3b712200de15b518d2f23710ded61adb487a91d2b160e9"
    );
}
