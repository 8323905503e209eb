//! Random threaded code, whose list a trace takes for constants, held to the plain path.

use std::fmt::Write;

use fastrand::Rng;
use solo45_emulator::{Config, Core, PhysicalAddress, Place, Stop, Time, Watches, Watchpoint};

use crate::guest::Guest;
use crate::pair::Pair;

/// What routines are made of, with the words of the list that each takes. `L` is the list's register, and `X` and `Y`
/// are a pair of others. None leaves the stack changed or loses its place in the list.
const PIECES: &[(&str, usize)] = &[
    // Each way to read the list.
    ("ADD (L)+,X", 1),
    ("SUB (L),Y\n TST (L)+", 1),
    ("MOV (L)+,-(SP)\n ADD (SP)+,X", 1),
    ("MOV #BUF,Y\n BIC (L)+,2(Y)\n ADD 2(Y),X\n MOV X,2(Y)", 1),
    ("CMP X,(L)+\n ADC Y", 1),
    ("MOV #BUF,Y\n CMP 2(Y),(L)+\n ROL X", 1),
    ("BIT (L)+,(L)+\n SXT Y", 2),
    ("CMP (L)+,#100\n SBC X", 1),
    ("ADD (L)+,BUF+4\n ADD BUF+4,X", 1),
    ("MUL (L)+,X", 1),
    ("DIV (L)+,X", 1),
    ("ASH (L)+,Y", 1),
    ("MOVB (L)+,Y\n CMPB (L)+,X\n ADC X", 1),
    ("TST (L)+", 1),
    ("TST (L)\n ADD #2,L", 1),
    ("ADD #4,L\n SUB #2,L", 1),
    ("LDCID (L)+,AC0\n ADDD AC0,AC1", 1),
    // Other uses of its register.
    ("ADD L,X", 0),
    ("MOV L,-(SP)\n CLR L\n MOV (SP)+,L", 0),
    ("ADD -2(L),X", 0),
    ("XOR L,Y", 0),
    ("MOV L,Y\n MOV #3,L\n SOB L,.\n MOV Y,L", 0),
    ("SOB L,.+2\n INC L", 0),
    ("BR .+4\n BR .+4\n SOB L,.-2\n INC L", 0),
    ("MOV %<L&6>,-(SP)\n ASHC #0,%<L&6>\n ADC X\n MOV (SP)+,%<L&6>", 0),
    ("INC (L)+", 1),
    ("BIS #4000,@#PS\n INC L\n BIC #4000,@#PS", 0),
    ("TRAP 0", 0),
    // What shows the condition codes that went before.
    ("ADC X", 0),
    ("INC Y\n ROR X", 0),
    ("SXT Y\n ADD Y,X", 0),
    ("BEQ .+4\n INC X", 0),
    ("BMI .+4\n INC Y", 0),
    ("BVS .+4\n COM X", 0),
    ("BCS .+4\n SWAB X", 0),
    ("ADD @#PS,X", 0),
    ("MOV POINTER,Y\n ADD (Y),X", 0),
    ("BIS #4000,@POINTER\n BIC #4000,@#PS", 0),
    ("ADD @POINTER,X", 0),
    ("MOV X,Y\n BIC #-2,Y\n INC Y\n SOB Y,.+2", 0),
    ("SPL 0", 0),
    ("BR .+4\n HALT", 0),
];

/// A routine that leaves the list's order, with the operand that makes it go on at `target`.
fn jump(rng: &mut Rng, target: &str) -> (&'static str, String) {
    match rng.u8(..4) {
        0 => ("ADD (L),L", format!("{target}-.")),
        1 => ("MOV (L),L", target.into()),
        2 => ("ROR X\n BCC 1$\n TST (L)+\n NEXT\n 1$: ADD (L),L", format!("{target}-.")),
        _ => ("BIT #3,Y\n BEQ 1$\n ADD #2,L\n NEXT\n 1$: MOV (L)+,L", target.into()),
    }
}

fn program(rng: &mut Rng) -> String {
    let (list, pair) = rng.choice([(0, 2), (1, 4), (3, 0), (4, 2), (5, 0)]).unwrap();
    // The list has the addresses of the routines, or those of a table's slots.
    let (next, to) =
        rng.choice([("JMP @(L)+", "P"), ("MOV (L)+,PC", "P"), ("MOV @(L)+,PC", "S")]).unwrap();
    let (mut routines, mut table, mut thread) = (String::new(), String::new(), String::new());
    let count = rng.usize(3..20);
    for number in 0..count {
        let (body, operands) = if rng.u8(..5) == 0 {
            let target = format!("T{}", rng.usize(number + 1..=count));
            let (body, operand) = jump(rng, &target);
            (body.to_string(), vec![operand])
        } else {
            let pieces: Vec<_> = (0..rng.u8(..4)).map(|_| *rng.choice(PIECES).unwrap()).collect();
            let words = pieces.iter().map(|piece| piece.1).sum();
            let mut operand = || rng.choice([0, 0o100000, 1, rng.clone().u16(..)]).unwrap();
            let body = pieces.iter().map(|piece| format!("{}\n ", piece.0)).collect();
            (body, (0..words).map(|_| format!("{:o}", operand())).collect())
        };
        writeln!(routines, "P{number}: {body}\n NEXT").unwrap();
        writeln!(table, "S{number}: .WORD P{number}").unwrap();
        writeln!(thread, "T{number}: .WORD {to}{number}").unwrap();
        operands.iter().for_each(|operand| writeln!(thread, " .WORD {operand}").unwrap());
    }
    // Beyond 100000 the list's addresses are negative, and on the way there a sum overflows.
    let origin = rng.choice(["4000", "77760", "120000"]).unwrap();
    let mapping = if rng.bool() { "MAPALL\n INC @#SR0" } else { "" };
    format!(
        "L = %{list}\n X = %{pair}\n Y = X+1\n .MACRO NEXT\n {next}\n .ENDM
         {mapping}\n MOV #NOTE,@#100\n MOV #NOTE,@#34\n MOV #100,@#LKS\n MOV #T0,L\n NEXT
         NOTE: ADD (SP),BUF+10\n ADD 2(SP),BUF+10\n ADD L,BUF+10\n ROL BUF+10\n RTI
         POINTER: .WORD BUF\n SCOUNT: .WORD PCOUNT\n SAGAIN: .WORD PAGAIN
         PCOUNT: INC X\n NEXT\n POTHER: INC Y\n NEXT\n PAGAIN: ADD (L),L\n NEXT
         {routines}{table}. = {origin}\n{thread}T{count}: END: .WORD {to}COUNT,{to}AGAIN\n .WORD T0-."
    )
}

/// Runs each program in uneven slices, between which its list, its table and a pointer are changed and watched.
fn run_programs(seed: u64, programs: usize) {
    let mut rng = Rng::with_seed(seed);
    for _ in 0..programs {
        let mut config = Config::default();
        config.core = rng.choice([Core::Caltech, Core::Handbook, Core::Bipolar]).unwrap();
        (config.memory_kwords, config.clock_period) = (28, Time::from_micros(rng.u64(200..3000)));
        let text = program(&mut rng);
        let guest = Guest::with_config(config, &text);
        let address = |label: &str| PhysicalAddress::unmapped(guest.address(label));
        let slot = if text.contains("MOV @(L)+,PC") { "SCOUNT" } else { "END" };
        let changes = [
            (slot, guest.address("PCOUNT").0),
            (slot, guest.address("POTHER").0),
            ("POINTER", guest.address("BUF").0),
            ("POINTER", 0o177776),
        ];
        let mut pair = Pair::new(guest.machine.clone());
        for _ in 0..30 {
            let slice = Time::from_nanos(rng.u64(1..3_000_000));
            let mut watches = Watches::default();
            match rng.u8(..12) {
                0 | 1 => {
                    let (label, value) = rng.choice(changes).unwrap();
                    pair.both(|machine| machine.deposit(address(label), value).unwrap());
                }
                2 => watches.watchpoints.push(Watchpoint::reads(Place::Physical(address("T1")), 4)),
                3 => watches.breakpoints.push(Place::Physical(address("P2"))),
                _ => {}
            }
            let stop = pair.run_watched(slice, &watches);
            assert!(matches!(stop, Stop::Deadline | Stop::Watch), "{stop:?} in {text}");
            assert_eq!(pair.fast.registers(), pair.plain.registers(), "{text}");
        }
        pair.compare();
    }
}

#[test]
fn random_programs() {
    run_programs(10, 200);
}

#[test]
#[ignore = "takes a minute"]
fn slow_many_random_programs() {
    run_programs(11, 10_000);
}
