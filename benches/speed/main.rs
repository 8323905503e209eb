//! Runs the same packs on solo45 and on SIMH in turn, and prints how many times faster solo45 is.
//!
//! It needs Linux and SIMH's `pdp11`. Unix and the 1975 Solo also need the folder that `SOLO45_MEDIA` names. An
//! argument chooses the workloads whose names hold it. `docs/speed.md` has the method and the results.

mod runners;

use std::path::Path;

use anyhow::Result;
use runners::{Disk, Exchange, Folder};

const PAIRS: usize = 5;

struct Workload {
    name: &'static str,
    pack: Pack,
    /// What comes before the part that is timed.
    setup: &'static [Exchange],
    job: Exchange,
}

enum Pack {
    /// One that boots this concurrent program on our runtime.
    Program(&'static str),
    /// Unix V6, with this C program compiled as `a.out`.
    Unix(&'static str),
    Media(&'static str),
}

/// Each program ends by printing a sum of its work.
const fn program(name: &'static str, text: &'static str, sum: &'static str) -> Workload {
    Workload { name, pack: Pack::Program(text), setup: &[("", "SYSTEM READY")], job: ("", sum) }
}

const V6: &str = "unix-v6-dl11.rk05";
/// With these switches Unix opens no other terminal, for which SIMH's machine has no line.
const SINGLE_USER: u16 = 0o173030;
const V6_BOOT: &[Exchange] = &[("", "@"), ("unix\r", "# ")];

const fn c_program(name: &'static str, text: &'static str, sum: &'static str) -> Workload {
    Workload { name, pack: Pack::Unix(text), setup: V6_BOOT, job: ("a.out\r", sum) }
}

const PASCAL: &[Workload] = &[
    program("integers", include_str!("programs/integers.cpas"), "=3610."),
    program("reals", include_str!("programs/reals.cpas"), "=3568."),
    program("switches", include_str!("programs/switches.cpas"), "=3024."),
];

const C: &[Workload] = &[
    c_program("compute", include_str!("programs/compute.c"), "=3787."),
    c_program("calls", include_str!("programs/calls.c"), "=9207."),
    c_program("pipes", include_str!("programs/pipes.c"), "=5270."),
];

const WHOLE_JOBS: &[Workload] = &[
    Workload {
        name: "solo compiles",
        pack: Pack::Media("solo.dsk"),
        setup: &[("", "\x07")],
        job: ("CPASCAL(SOLOTEXT,PRINTER,X)\n", "\x07"),
    },
    Workload {
        name: "unix compiles",
        pack: Pack::Media("unix-v5.rk05"),
        setup: &[
            ("", "@"),
            ("unix\r", "login: "),
            ("root\r", "# "),
            ("echo 'main(){int i;for(i=0;i<9;i++)printf(\"%d\",i*i);}' >p.c\r", "# "),
            ("echo 'cc p.c; cc p.c; cc p.c; cc p.c; cc p.c' >five\r", "# "),
        ],
        job: ("sh five; sh five; a.out\r", "01491625364964"),
    },
];

fn main() -> Result<()> {
    let filter =
        std::env::args().skip(1).find(|argument| !argument.starts_with('-')).unwrap_or_default();
    let media = std::env::var("SOLO45_MEDIA").ok();
    let folder = Folder::new()?;
    println!("Seconds of the host's processor, as medians of {PAIRS} pairs of runs.");
    for (heading, workloads) in
        [("Pascal", PASCAL), ("C under Unix", C), ("Whole jobs", WHOLE_JOBS)]
    {
        println!(
            "\n{heading:<16}{:>14}{:>9}{:>9}{:>8}  range",
            "instructions", "solo45", "SIMH", "ratio"
        );
        for workload in workloads.iter().filter(|workload| workload.name.contains(&filter)) {
            let disk = match (&workload.pack, &media) {
                (Pack::Program(text), _) => Disk { image: folder.build(text)?, switches: 0 },
                (Pack::Media(name), Some(media)) => {
                    Disk { image: std::fs::read(Path::new(media).join(name))?, switches: 0 }
                }
                (Pack::Unix(text), Some(media)) => {
                    compile_under_unix(&folder, std::fs::read(Path::new(media).join(V6))?, text)?
                }
                (_, None) => {
                    println!("{:<16}needs SOLO45_MEDIA", workload.name);
                    continue;
                }
            };
            compare(&folder, workload, &disk)?;
        }
    }
    if "start".contains(&filter) {
        let starts = (0..PAIRS).map(|_| folder.start_up()).collect::<Result<Vec<_>>>()?;
        let [seconds, _, _] = spread(starts.iter().map(|start| start.seconds));
        let [_, _, megabytes] = spread(starts.iter().map(|start| start.megabytes));
        println!(
            "\nThe built-in pack prompts after {:.0} ms, in at most {megabytes:.1} MB.",
            1000.0 * seconds
        );
    }
    Ok(())
}

/// The pack after a program has been typed in and compiled.
fn compile_under_unix(folder: &Folder, image: Vec<u8>, program: &'static str) -> Result<Disk> {
    let switches = SINGLE_USER;
    let typing = [("stty -lcase -echo\r", "# "), ("cat >p.c\r", ""), (program, ""), ("\x04", "# ")];
    // `sync` returns before the blocks are written.
    let compiling = [("cc -O p.c; sync; sleep 3\r", "# ")];
    folder.solo45(&Disk { image, switches }, &[V6_BOOT, &typing, &compiling].concat())?;
    Ok(Disk { image: folder.pack()?, switches })
}

fn compare(folder: &Folder, workload: &Workload, disk: &Disk) -> Result<()> {
    let (mut pairs, mut instructions) = (Vec::new(), 0);
    for _ in 0..PAIRS {
        let before = folder.solo45(disk, workload.setup)?;
        let after = folder.solo45(disk, &[workload.setup, &[workload.job]].concat())?;
        instructions = after.instructions - before.instructions;
        pairs.push((
            after.seconds - before.seconds,
            folder.simh(disk, workload.setup, workload.job)?,
        ));
    }
    let [ours, _, _] = spread(pairs.iter().map(|pair| pair.0));
    let [theirs, _, _] = spread(pairs.iter().map(|pair| pair.1));
    let [ratio, least, most] = spread(pairs.iter().map(|(ours, theirs)| theirs / ours));
    println!(
        "{:<16}{instructions:>14}{ours:>9.3}{theirs:>9.3}{ratio:>8.1}  {least:.1} to {most:.1}",
        workload.name
    );
    Ok(())
}

/// The median, the least and the greatest.
fn spread(values: impl Iterator<Item = f64>) -> [f64; 3] {
    let mut values: Vec<_> = values.collect();
    values.sort_by(f64::total_cmp);
    [values[values.len() / 2], values[0], values[values.len() - 1]]
}
