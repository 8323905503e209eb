use crate::{entry_place, name, seeded, word};
use proptest::prelude::*;
use solo45_disk_images::{Error, FileName, Kind, MAX_FILE_PAGES, PAGE_BYTES, Pack, encode_text};
use solo45_source::Source;
use std::collections::BTreeMap;

/// All but the system's 154 pages, and the catalog with its map.
const ROOM: usize = 4800 - 154 - 16;

/// The numbers are those that the same names have on the packs of 1975.
#[test]
fn a_file_takes_the_first_unused_entry_from_its_key() {
    let mut pack = Pack::formatted();
    for file in ["CONSOLE", "BACKUPMAN", "CPASS3", "EDITMAN"] {
        pack.put(name(file), Kind::Scratch, false, b"x").unwrap();
    }
    pack.remove(name("BACKUPMAN")).unwrap();
    let entry = |number| {
        let (page, offset) = entry_place(&pack, number);
        let stored = String::from_utf8_lossy(&pack.pages()[page][offset..][..12]).trim().to_owned();
        (stored, word(&pack, page, offset + 28), word(&pack, page, offset + 30))
    };
    assert_eq!(entry(10), ("CONSOLE".into(), 10, 1));
    assert_eq!(entry(19), (String::new(), 0, 2));
    assert_eq!(entry(21), ("EDITMAN".into(), 19, 0));
    assert_eq!(entry(185), ("CATALOG".into(), 185, 1));
}

#[test]
fn a_file_takes_every_second_sector() {
    let mut pack = Pack::formatted();
    pack.put(name("A"), Kind::Scratch, false, &[1; 60 * PAGE_BYTES]).unwrap();
    let pages = pack.file(name("A")).unwrap().pages;
    let adjacent = pages.windows(2).filter(|pair| (pair[0].0 + 1) % 12 == pair[1].0 % 12);
    assert_eq!(adjacent.count(), 0, "{pages:?}");
}

#[test]
fn a_full_pack_refuses_a_file_and_keeps_the_one_it_would_replace() {
    let mut pack = Pack::formatted();
    pack.put(name("SMALL"), Kind::Scratch, false, b"kept").unwrap();
    for number in 0..18 {
        let longest = [7; MAX_FILE_PAGES * PAGE_BYTES];
        pack.put(name(&format!("F{number}")), Kind::Scratch, false, &longest).unwrap();
    }
    let (before, free) = (pack.clone(), ROOM - 2 - 18 * 256);
    let refusal = pack.put(name("SMALL"), Kind::Scratch, false, &vec![0; (free + 2) * PAGE_BYTES]);
    assert_eq!(refusal, Err(Error::PackFull { needed: free + 3, free: free + 2 }));
    assert_eq!(pack, before);

    pack.put(name("SMALL"), Kind::Scratch, false, &vec![0; (free + 1) * PAGE_BYTES]).unwrap();
    assert_eq!((pack.free_pages(), pack.check().unwrap().damage), (0, vec![]));
}

#[test]
fn a_full_catalog_refuses_a_new_name() {
    let mut pack = Pack::formatted();
    for number in 1..240 {
        pack.put(name(&format!("F{number}")), Kind::Scratch, false, b"").unwrap();
    }
    let before = pack.clone();
    assert_eq!(
        pack.put(name("MORE"), Kind::Scratch, false, b""),
        Err(Error::CatalogFull { entries: 240 })
    );
    assert_eq!(pack, before);
    pack.put(name("F1"), Kind::Scratch, false, b"replaced").unwrap();
}

#[test]
fn what_solo_cannot_hold_is_refused() {
    let mut pack = Pack::formatted();
    let too_long = vec![0; MAX_FILE_PAGES * PAGE_BYTES + 1];
    assert_eq!(
        pack.put(name("A"), Kind::Scratch, false, &too_long),
        Err(Error::FileTooLong { pages: 256 })
    );
    for unusable in ["1A", "TRUE", "A%2FB"] {
        let refusal = pack.put(name(unusable), Kind::Scratch, false, b"");
        assert_eq!(refusal, Err(Error::BadName { name: unusable.into() }));
    }
    // All spaces mark an unused entry.
    let refusal = pack.put(FileName::from_bytes([b' '; 12]), Kind::Scratch, false, b"");
    assert_eq!(refusal, Err(Error::BadName { name: String::new() }));
    assert_eq!(pack.remove(name("CATALOG")), Err(Error::IsTheCatalog { name: name("CATALOG") }));
    assert_eq!(pack, Pack::formatted());
    for malformed in ["", "%20", "A.B", "A%2", "ABCDEFGHIJKLM", "\u{e9}"] {
        assert!(malformed.parse::<FileName>().is_err(), "{malformed}");
    }
    let refusal = encode_text(&Source::new("t", "a\ncaf\u{e9}"));
    assert_eq!(refusal, Err(Error::NotAscii { line: 2, column: 4, character: '\u{e9}' }));
}

#[test]
fn a_text_of_a_whole_page_gets_another_for_its_end() {
    let mut pack = Pack::formatted();
    let text = "x".repeat(PAGE_BYTES);
    pack.put(name("T"), Kind::Ascii, false, &encode_text(&Source::new("t", &text)).unwrap())
        .unwrap();
    assert_eq!(pack.file(name("T")).unwrap().pages.len(), 2);
    assert_eq!(pack.read(name("T")).unwrap(), text.as_bytes());
}

/// A file's number, and the pages to give it, or nothing to remove it.
fn change() -> impl Strategy<Value = (u8, Option<usize>)> {
    (0..40u8, prop::option::weighted(0.8, prop_oneof![1 => 1..30usize, 3 => 220..=MAX_FILE_PAGES]))
}

proptest! {
    #![proptest_config(seeded(6))]

    #[test]
    fn random_changes_agree_with_a_model(changes in prop::collection::vec(change(), 60..120)) {
        let mut pack = Pack::formatted();
        let mut model = BTreeMap::<FileName, Vec<u8>>::new();
        for (step, (number, pages)) in changes.into_iter().enumerate() {
            let file = name(&format!("FILE{number}"));
            let others = model.iter().filter(|&(&other, _)| other != file);
            let used: usize = others.map(|(_, bytes)| 1 + bytes.len() / PAGE_BYTES).sum();
            match pages {
                None => prop_assert_eq!(pack.remove(file).is_ok(), model.remove(&file).is_some()),
                Some(pages) => {
                    let page = |index| [step as u8, index as u8].repeat(PAGE_BYTES / 2);
                    let bytes = (0..pages).map(page).collect::<Vec<_>>().concat();
                    let fits = used + 1 + pages <= ROOM;
                    prop_assert_eq!(pack.put(file, Kind::Scratch, false, &bytes).is_ok(), fits);
                    if fits {
                        model.insert(file, bytes);
                    }
                }
            }
            prop_assert!(pack.read(file).ok().as_ref() == model.get(&file));
        }
        let report = pack.check().unwrap();
        prop_assert_eq!((report.damage, report.unordered, report.lost_pages), (vec![], vec![], 0));
        prop_assert_eq!(report.files, 1 + model.len());
        for (file, bytes) in model {
            prop_assert!(pack.read(file).unwrap() == bytes);
        }
    }

    #[test]
    fn any_name_is_shown_harmlessly_and_parses_back(names in prop::collection::vec(any::<[u8; 12]>(), 100)) {
        for name in names.into_iter().map(FileName::from_bytes) {
            let shown = name.to_string();
            prop_assert!(shown.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_%".contains(&byte)));
            prop_assert_eq!(shown.parse(), Ok(name));
        }
    }
}
