//! The fast path held to the plain one. `traces.rs` does the same for code that runs often.

use fastrand::Rng;
use solo45_emulator::{
    Config, Core, Machine, Pack, PackType, PhysicalAddress, Place, Stop, Time, Unit,
    VirtualAddress, Watches, Watchpoint,
};

use crate::guest::Guest;
use crate::pair::{Pair, hurried};
use crate::xxdp::media;
use crate::{optional_devices, random, rl};

#[test]
fn every_instruction_word() {
    let mut rng = Rng::with_seed(1);
    for (core, mapped, pointers) in [
        (Core::Handbook, false, 0o2000..=0o7777),
        (Core::Caltech, true, 0o2000..=0o7777),
        (Core::Handbook, true, 0o172200..=0o172277),
        (Core::Handbook, false, 0o177770..=0o177777),
        (Core::Caltech, false, 0o177546..=0o177567),
    ] {
        let mut config = Config::default();
        (config.core, config.memory_kwords) = (core, 4);
        let program = if mapped { "MAPALL\n INC @#SR0\n CLR @#BUF\n CLR @#177570" } else { "" };
        let mut pair = Pair::new(Guest::with_config(config, program).passes().machine);
        let pointer =
            |rng: &mut Rng| rng.u16(pointers.clone()) & if rng.u8(..8) == 0 { !0 } else { !1 };
        for word in 0..=u16::MAX {
            // RESET would switch mapping off, and WAIT would never end.
            if word == 5 || word == 1 {
                continue;
            }
            let mut registers = pair.fast.registers();
            registers.sets[0] = [(); 6].map(|()| pointer(&mut rng));
            (registers.stack_pointers[0], registers.pc, registers.psw) =
                (0o1700, 0o1000, 0o340 | rng.u16(..16));
            let operands =
                [(); 2].map(|()| if rng.bool() { pointer(&mut rng) } else { 2 * rng.u16(..8) });
            let (place, contents) =
                (rng.u32(0o2000..0o10000) & !1, [(); 8].map(|()| pointer(&mut rng)));
            pair.both(|machine| {
                machine.resume();
                machine.set_registers(&registers);
                machine
                    .deposit_words(PhysicalAddress::new(0o1000), &[word, operands[0], operands[1]])
                    .unwrap();
                machine.deposit_words(PhysicalAddress::new(place), &contents).unwrap();
                machine.deposit(PhysicalAddress::new(0o777774), 0).unwrap();
            });
            pair.run_for(Time::from_nanos(1));
            assert!(pair.fast.memory() == pair.plain.memory(), "{word:06o}");
        }
        pair.compare();
    }
}

fn random_sequences(seed: u64, machines: usize) {
    let mut rng = Rng::with_seed(seed);
    for _ in 0..machines {
        let mut pair = Pair::new(random::machine(&mut rng));
        for _ in 0..1000 {
            let stirring = rng.u64(..);
            pair.both(|machine| random::stir(&mut Rng::with_seed(stirring), machine));
            pair.run_for(Time::from_nanos(rng.u64(1..100_000)));
        }
        pair.compare();
    }
}

/// This is also the test that no program makes the host panic or hang.
#[test]
fn a_hundred_thousand_random_sequences() {
    random_sequences(2, 100);
}

#[test]
#[ignore = "takes half a minute"]
fn slow_a_million_random_sequences() {
    random_sequences(3, 1000);
}

#[test]
fn watched_runs_stop_where_single_steps_find_hits() {
    let mut rng = Rng::with_seed(4);
    let mut stops = 0;
    for _ in 0..20 {
        let mut pair = Pair::new(random::machine(&mut rng));
        for _ in 0..500 {
            let stirring = rng.u64(..);
            pair.both(|machine| random::stir(&mut Rng::with_seed(stirring), machine));
            let registers = pair.fast.current_registers();
            let mut near = |address: u16| {
                let address = VirtualAddress(address.wrapping_add(2 * rng.u16(..4)));
                if rng.bool() {
                    Place::Virtual(None, address)
                } else {
                    Place::Physical(PhysicalAddress::unmapped(address))
                }
            };
            let mut watches = Watches::default();
            watches.breakpoints.push(near(registers[7]));
            watches.watchpoints = vec![
                Watchpoint::reads(near(registers[7]), 2),
                Watchpoint::writes(near(registers[0]), 1),
                Watchpoint::accesses(near(registers[2]), 4),
            ];
            watches.instructions = Some(pair.fast.instructions() + rng.u64(1..30));
            stops += usize::from(pair.run_watched(Time::from_micros(60), &watches) == Stop::Watch);
        }
        pair.compare();
    }
    assert!(stops > 5000, "{stops}");
}

/// Each program checks itself, on both paths.
#[test]
fn code_and_maps_that_change_under_a_running_loop() {
    let programs = [
        // Each turn rewrites the next instruction and its operand.
        "MOV #100,R1\n A: BIS #100000,B\n INC B+2\n B: ADD #0,R0\n BIC #100000,B\n SOB R1,A\n EXPECT R0,-4040",
        // A loop that only DMA can end, by reading a NOP over its branch.
        "MOV #240,@#BUF\n MOV #BUF,@#RKBA\n MOV #-1,@#RKWC\n MOV #3,@#RKCS\n AWAIT RKCS
         CLR @#RKDA\n MOV #B,@#RKBA\n MOV #-1,@#RKWC\n MOV #5,@#RKCS\n A: INC R0\n B: BR A",
        // The same addresses reach other code and data in each turn, and at last nothing.
        "MAPALL\n INC @#SR0\n MOV #5200,@#BUF\n MOV #207,@#BUF+2\n MOV #5201,@#BUF+100\n MOV #207,@#BUF+102\n MOV #100,R2
         A: MOV #100,@#KIPAR+2\n JSR PC,@#20000\n INC @#20010\n INC @#KIPAR+2\n JSR PC,@#20000\n INC @#20010\n SOB R2,A
         EXPECT R0,100\n EXPECT R1,100\n EXPECT @#BUF+10,100\n EXPECT @#BUF+110,100
         MOV #77402,@#KIPDR+2\n TRAPS 250,<INC @#20010>\n CLR @#KIPDR+2\n TRAPS 250,<JSR PC,@#20000>",
        // An instruction across the edge of a page, whose second word changes with the next page's map.
        "MAPALL\n INC @#SR0\n MOV #62700,@#17776\n MOV #1,@#20000\n MOV #207,@#20002\n MOV #100,@#30000\n MOV #207,@#30002
         JSR PC,@#17776\n MOV #300,@#KIPAR+2\n JSR PC,@#17776\n EXPECT R0,101",
    ];
    for program in programs {
        let guest =
            Guest::new(program).with(|machine| machine.attach_pack(0, Pack::default(), false));
        Pair::finish_in_slices(guest, Time::from_secs(1));
    }
}

#[test]
fn spl_and_rti_let_interrupts_in_at_the_same_moment() {
    // The handler lists where each interrupt came. None may come straight after an SPL.
    let program = "MOV #BUF,R3\n MOV #SEEN,@#100\n MOV #340,@#102\n MOV #SEEN,@#240\n MOV #340,@#242
         MOV #100,@#LKS\n MOV #200,R1
         A: SPL 7\n MOV #2000,@#PIRQ\n SPL 0\n B: INC R0\n SPL 6\n NOP\n SPL 0\n C: CLR -(SP)\n MOV #D,-(SP)
         SPL 7\n MOV #2000,@#PIRQ\n RTI\n D: SOB R1,A
         SPL 7\n CMP R3,#BUF+1000\n BHI E\n HALT
         E: CMP -(R3),#B\n BEQ F\n CMP (R3),#C\n BEQ F\n CMP R3,#BUF\n BHI E\n BR PASS\n F: HALT
         SEEN: MOV (SP),(R3)+\n CLR @#PIRQ\n RTI";
    for slice in [1, 2_345, 1_000_000_000] {
        Pair::finish_in_slices(hurried(program), Time::from_nanos(slice));
    }
}

#[test]
fn copying_between_modes_follows_the_previous_map() {
    let program = "MAPALL\n INC @#SR0\n MOV #30340,@#PS\n MOV #77406,@#UIPDR\n MOV #77406,@#UDPDR
         MOV #100,@#UIPAR\n MOV #102,@#UDPAR\n MOV #1,@#BUF\n MOV #2,@#BUF+100\n MOV #3,@#BUF+200\n CLR R0
         MFPI (R0)\n EXPECT (SP)+,1\n MFPD (R0)\n EXPECT (SP)+,1
         INC @#UIPAR\n MFPI (R0)\n EXPECT (SP)+,2
         INC @#SR3\n MFPI (R0)\n MFPD (R0)\n EXPECT (SP)+,3\n EXPECT (SP)+,2
         MFPI (R0)\n MOV #340,@#PS\n MFPI @#BUF\n MOV #30340,@#PS\n EXPECT (SP)+,1\n EXPECT (SP)+,2
         MOV #100,R1\n A: MFPI (R0)\n MTPD (R0)+\n SOB R1,A\n EXPECT @#BUF+200,2\n BITS @#UDPDR,100,100
         MFPI @#0\n TRAPS 4,<MFPI @#1>\n CLR R0\n MOV #30340,@#PS
         MOV #77402,@#UIPDR\n MFPI (R0)\n TRAPS 250,<MTPI (R0)>";
    for slice in [1, 1_000_000_000] {
        Pair::finish_in_slices(hurried(program), Time::from_nanos(slice));
    }
}

/// The low byte of the status word has the condition codes, and a write to it wins over the instruction's own.
#[test]
fn each_byte_of_the_status_word_is_written_alike() {
    let program = "MOV #PS,R1\n BISB #0,(R1)\n CCC\n BISB #0,(R1)\n BEQ A\n SCC\n BISB #60,1(R1)\n BNE PASS\n A: HALT";
    Pair::finish_in_slices(hurried(program), Time::from_secs(1));
}

/// Writes two sectors and reads them back, waiting for each transfer while the clock's handler looks at its count.
const WAITS_FOR_THE_DISK: &str = "MOV #TICK,@#100\n MOV #DONE,@#220\n MOV #100,@#LKS
     MOV #-1000,@#RKWC\n MOV #103,@#RKCS\n A: WAIT\n TSTB @#RKCS\n BPL A
     CLR @#RKDA\n MOV #BUF,@#RKBA\n MOV #-1000,@#RKWC\n MOV #105,@#RKCS\n B: WAIT\n TSTB @#RKCS\n BPL B
     EXPECT @#BUF+100,TICK\n BR PASS
     TICK: ROL R0\n ADD @#RKWC,R0\n DONE: RTI";

#[test]
fn the_disk_moves_the_same_words_while_the_processor_waits() {
    for slice in [11_100, 54_321, 1_000_000_000] {
        Pair::finish_in_slices(hurried(WAITS_FOR_THE_DISK), Time::from_nanos(slice));
    }
}

/// Each function, with and without stepping the address, for odd counts and off the end of memory.
#[test]
fn every_disk_function_ends_alike_while_the_processor_waits() {
    for command in [0o103, 0o105, 0o107, 0o113, 0o2105, 0o4103, 0o4105, 0o507] {
        for (address, words) in [(0o10000, 1), (0o10000, 0o401), (0o37700, 0o400), (0o30000, 0)] {
            let program = format!(
                "MOV #PASS,@#220\n INC @#{address:o}\n MOV #{address:o},@#RKBA\n MOV #-{words:o},@#RKWC
                 MOV #{command:o},@#RKCS\n WAIT\n HALT"
            );
            let mut config = Config::default();
            config.memory_kwords = 8;
            let guest = Guest::with_config(config, &program)
                .with(|machine| machine.attach_pack(0, Pack::default(), false));
            let mut pair = Pair::new(guest.machine);
            for _ in 0..100 {
                pair.run_for(Time::from_nanos(999_999));
                pair.compare();
            }
            assert_ne!(pair.fast.peek(PhysicalAddress::new(0o777412)), Some(0), "{program}");
        }
    }
}

/// Each function of the RL11 while the RK11 moves words too, for odd counts and off the end of the track and of memory.
#[test]
fn every_rl_function_ends_alike_while_the_processor_waits() {
    for command in (0o100..0o120).step_by(2) {
        for (extension, address, words) in
            [(0, 0o10000, 0o201), (0o60, 0o157700, 0o400), (0, 0o30000, 0)]
        {
            let program = format!(
                "MOV #A,@#160\n MOV #70000,@#RKBA\n MOV #-400,@#RKWC\n MOV #5,@#RKCS\n INC @#BUF
                 MOV #{address:o},@#RLBA\n MOV #-{words:o},@#RLMP\n MOV #{:o},@#RLCS\n WAIT\n HALT\n A:",
                command | extension
            );
            let guest = rl::guest(&program).with(|it| it.attach_pack(0, Pack::default(), false));
            Pair::finish_in_slices(guest, Time::from_nanos(9_999_999));
        }
    }
}

#[test]
fn loops_that_poll_the_optional_devices_end_at_the_same_moment() {
    let program = "MOV #500,@#PKCSB\n MOV #11,@#PKCSR\n AWAIT PKCSR\n AWAIT PKCSR\n A: BIT #100,@#PKCTR\n BNE A
         MOV #4,@#DL+4\n INC @#DL+6\n AWAIT DL\n MOV #34,@#DC+4\n INC @#DC+6\n AWAIT DC
         MOV #205,@#174404\n MOV #6,@#174400\n AWAIT 174400\n B: BIT #1,@#174400\n BEQ B";
    for slice in [123_457, 1_000_000_000] {
        let guest = optional_devices::guest(program)
            .with(|machine| machine.mount(Unit::Rl(0), rl::blank(PackType::Rl02), false));
        Pair::finish_in_slices(guest, Time::from_nanos(slice));
    }
}

#[test]
fn a_watchpoint_sees_dma_while_the_processor_waits() {
    for address in (0o10400..0o10420).step_by(2) {
        let mut machine = hurried(WAITS_FOR_THE_DISK).machine;
        let mut watches = Watches::default();
        let place = Place::Physical(PhysicalAddress::new(address));
        watches.watchpoints.push(Watchpoint::writes(place, 2));
        let stop = loop {
            match machine.run_watched(Time::from_secs(1), &watches).0 {
                Stop::Event(_) => {}
                stop => break stop,
            }
        };
        assert_eq!(stop, Stop::Watch);
        assert_eq!(machine.peek(PhysicalAddress::new(0o777410)), Some(address as u16 + 2));
    }
}

fn booted(name: &str) -> Pair {
    let mut machine = Machine::new(Config::default()).unwrap();
    machine.attach_pack(0, Pack::from_bytes(&media(name)[..4800 * 512]).unwrap(), false).unwrap();
    machine.boot_disk(0).unwrap();
    Pair::new(machine)
}

#[test]
#[ignore = "needs solo.dsk in SOLO45_MEDIA"]
fn media_solo_compiles_alike_on_both_paths() {
    let mut pair = booted("solo.dsk");
    pair.converse("", "DO:");
    pair.converse("CPASCAL(SOLOTEXT,PRINTER,X)\n", "\x07");
    assert!(pair.fast.instructions() > 40_000_000, "{}", pair.printed);
}

#[test]
#[ignore = "needs unix-v5.rk05 in SOLO45_MEDIA"]
fn media_unix_compiles_alike_on_both_paths() {
    let mut pair = booted("unix-v5.rk05");
    pair.converse("", "@");
    pair.converse("unix\r", "login: ");
    pair.converse("root\r", "# ");
    pair.converse("echo 'main(){printf(\"%f\",1./3);}' >p.c\r", "# ");
    pair.converse("cc p.c; a.out\r", "0.333333");
}

#[test]
#[ignore = "needs 2.9bsd.rl02 in SOLO45_MEDIA"]
fn media_bsd_boots_from_its_rl02_alike_on_both_paths() {
    let mut machine = optional_devices::guest("").machine;
    let pack = Pack::of_type(PackType::Rl02, &media("2.9bsd.rl02")[..PackType::Rl02.bytes()]);
    machine.mount(Unit::Rl(0), solo45_emulator::Medium::Pack(pack.unwrap()), false).unwrap();
    machine.boot_rl(0).unwrap();
    let mut pair = Pair::new(machine);
    pair.converse("", "45Boot");
    pair.converse("rl(0,0)rlunix\r", "# ");
    pair.converse("cp /unix /tmp; sync; ls /\r", "2.9stamp");
}

#[test]
fn polling_loops_end_at_the_same_moment() {
    let program = "MOV #101,@#TPB\n AWAIT TPS
         MOV #100,@#LKS\n MOV #TICK,@#100\n MOV #101,@#TPB\n MOV #TPS,R1\n A: BIT #200,(R1)\n BEQ A
         MOV #101,@#TPB\n B: INC R0\n TSTB (R1)\n BPL B
         MOV #101,@#TPB\n C: TSTB (R1)\n BMI D\n BR C
         D: BIT #4,@#RKDS\n BEQ D\n E: BIT #4,@#RKDS\n BNE E
         F: TST @#MTRD\n BPL F\n G: TST @#MTRD\n BMI G
         MOV #KIPAR,R2\n MOV #1,@#KIPAR+14\n H: TST (R2)+\n BEQ H
         BR PASS
         TICK: MOV (SP),(R3)+\n RTI";
    for (core, slice) in
        [(Core::Caltech, 1_000_000_000), (Core::Handbook, 123_457), (Core::Bipolar, 7_000_001)]
    {
        let mut config = Config::default();
        config.core = core;
        let guest = Guest::with_config(config, &format!("MOV #BUF,R3\n {program}"))
            .with(|machine| machine.attach_pack(0, Pack::default(), false));
        Pair::finish_in_slices(guest, Time::from_nanos(slice));
    }
}

/// A fetch from the unit's own register leaves SR0's page as the instruction before did.
#[test]
fn sr0_fetched_as_an_instruction_is_the_same_on_both_paths() {
    let program = "MAPALL\n CLR @#KIPDR+6\n INC @#SR0\n TRAPS 250,<TST @#60000>\n CLR @#SR0\n HALT\n JMP @#SR0";
    let mut pair = Pair::new(Guest::new(program).machine);
    pair.run_for(Time::from_millis(1));
    pair.both(|machine| {
        machine.deposit(PhysicalAddress::new(0o777572), 1).unwrap();
        machine.resume();
    });
    pair.run_for(Time::from_micros(20));
    assert!(pair.fast.is_waiting());
}
