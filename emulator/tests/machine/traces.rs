//! Code that has run often enough to have traces, held to the plain path.

use fastrand::Rng;
use solo45_emulator::{
    Config, Core, Machine, PhysicalAddress, Place, Stop, Time, VirtualAddress, Watches, Watchpoint,
};

use crate::guest::Guest;
use crate::pair::{Pair, hurried};
use crate::random;

/// Enough visits to record a trace, and then to run it several times.
const VISITS: usize = 11;

/// Each word is recorded with one set of operands, and its handler is then run with others.
#[test]
fn every_instruction_word() {
    const PLACES: u16 = 32;
    let mut rng = Rng::with_seed(5);
    for (core, program, pointers) in [
        (Core::Handbook, "", 0o2000..=0o7777),
        (Core::Caltech, "MAPALL\n INC @#SR0\n CLR @#BUF\n CLR @#177570", 0o172200..=0o172277),
    ] {
        let mut config = Config::default();
        (config.core, config.memory_kwords) = (core, 4);
        let mut pair = Pair::new(Guest::with_config(config, program).passes().machine);
        let pointer = |rng: &mut Rng| {
            let pointers = if rng.u8(..4) == 0 { pointers.clone() } else { 0o2000..=0o7777 };
            rng.u16(pointers) & if rng.u8(..16) == 0 { !0 } else { !1 }
        };
        // RESET would switch mapping off, and WAIT would never end.
        for word in (0..=u16::MAX).filter(|word| ![1, 5].contains(word)) {
            if word % PLACES == 0 {
                // A clone does not know that its places held code, so they are not found to be volatile.
                pair.fast = pair.fast.clone();
            }
            let pc = 0o1000 + word % PLACES * 8;
            let operands =
                [(); 2].map(|()| if rng.bool() { pointer(&mut rng) } else { 2 * rng.u16(..8) });
            for _ in 0..VISITS {
                let mut registers = pair.fast.registers();
                registers.sets[0] = [(); 6].map(|()| pointer(&mut rng));
                (registers.stack_pointers[0], registers.pc) = (0o1700, pc);
                registers.psw = 0o340 | rng.u16(..16);
                let (place, contents) =
                    (rng.u32(0o2000..0o10000) & !1, [(); 8].map(|()| pointer(&mut rng)));
                pair.both(|machine| {
                    machine.resume();
                    machine.set_registers(&registers);
                    let code = [word, operands[0], operands[1]];
                    machine.deposit_words(PhysicalAddress::new(pc.into()), &code).unwrap();
                    machine.deposit_words(PhysicalAddress::new(place), &contents).unwrap();
                });
                pair.run_for(Time::from_nanos(1));
            }
            assert!(pair.fast.memory() == pair.plain.memory(), "{word:06o}");
        }
        pair.compare();
    }
}

/// Starts the same random program again and again, each time with one other register and other condition codes.
fn visit_random_programs(seed: u64, machines: usize, mut run: impl FnMut(&mut Rng, &mut Pair)) {
    let mut rng = Rng::with_seed(seed);
    for _ in 0..machines {
        let mut pair = Pair::new(random::machine(&mut rng));
        for _ in 0..300 {
            let stirring = rng.u64(..);
            pair.both(|machine| random::stir(&mut Rng::with_seed(stirring), machine));
            let start = pair.fast.registers();
            for _ in 0..VISITS {
                let mut registers = start.clone();
                registers.sets[0][rng.usize(..6)] ^= 1 << rng.u8(..16);
                registers.psw ^= rng.u16(..16);
                pair.both(|machine| {
                    machine.resume();
                    machine.set_registers(&registers);
                });
                run(&mut rng, &mut pair);
            }
        }
        pair.compare();
    }
}

fn run_briefly(rng: &mut Rng, pair: &mut Pair) {
    pair.run_for(Time::from_nanos(rng.u64(1..150_000)));
}

#[test]
fn random_programs() {
    visit_random_programs(6, 40, run_briefly);
}

#[test]
#[ignore = "takes a minute"]
fn slow_many_random_programs() {
    visit_random_programs(7, 3000, run_briefly);
}

/// The watches come after the traces.
#[test]
fn watched_runs_stop_where_single_steps_find_hits() {
    let mut stops = 0;
    visit_random_programs(8, 10, |rng, pair| {
        let [pointer, .., pc] = pair.fast.current_registers();
        let near = |rng: &mut Rng, address: u16| {
            Place::Virtual(None, VirtualAddress(address.wrapping_add(2 * rng.u16(..6))))
        };
        let mut watches = Watches::default();
        match rng.u8(..12) {
            0 => watches.breakpoints.push(near(rng, pc)),
            1 => watches.watchpoints.push(Watchpoint::reads(near(rng, pc), 2)),
            2 => watches.watchpoints.push(Watchpoint::accesses(near(rng, pointer), 4)),
            3 => watches.all_vectors = true,
            4 => watches.instructions = Some(pair.fast.instructions() + rng.u64(1..20)),
            _ => {}
        }
        stops += usize::from(pair.run_watched(Time::from_micros(60), &watches) == Stop::Watch);
    });
    assert!(stops > 3000, "{stops}");
}

#[track_caller]
fn check_in_any_slices(program: &str) {
    for slice in [7_001, 123_457, 1_000_000_000] {
        Pair::finish_in_slices(hurried(program), Time::from_nanos(slice));
    }
}

#[test]
fn code_that_changes_after_it_has_been_recorded() {
    for program in [
        // An operand changes now and then, and in every turn.
        "MOV #50,R2\n A: MOV #50,R1\n B: ADD #0,R0\n SOB R1,B\n INC B+2\n SOB R2,A\n EXPECT R0,<39.*20.*40.>",
        "MOV #100.,R1\n A: INC B+2\n B: ADD #0,R0\n SOB R1,A\n EXPECT R0,5050.",
        // So does an address, between memory and the status word, and the target of a jump.
        "MOV #100,R1\n MOV #PS-BUF,R2\n MOV #100,BUF\n A: XOR R2,B+2\n CCC\n B: ADD @#BUF,R0\n SOB R1,A\n EXPECT R0,40*100",
        "MOV #100,R1\n A: ADD #2,B+2\n B: JMP C\n C: .REPT 100\n INC R0\n .ENDR\n DEC R1\n BEQ D\n JMP A\n D: EXPECT R0,63.*32.",
        // The instruction itself changes in every turn, by a byte, and is at last written as it is.
        "MOV #100,R1\n MOV #100,R2\n A: XOR R2,B\n B: INC R0\n INC R3\n SOB R1,A\n EXPECT R0,0",
        "MOV #100,R1\n A: MOVB R1,B+2\n B: ADD #0,R0\n MOV C,C\n C: SOB R1,A\n EXPECT R0,65.*32.",
        // The FP11 stores over the middle of a loop.
        "MOV #40,R1\n SETD\n LDD NEW,AC0\n BR A\n NEW: .WORD 0,5202,207,0\n A: JSR PC,B\n SOB R1,A
         STD AC0,OLD\n JSR PC,B\n EXPECT R0,40\n EXPECT R2,1\n BR PASS
         OLD: .WORD 0\n B: INC R0\n RTS PC\n .WORD 0",
        // The disk reads a routine over another while the processor waits.
        "MOV #5201,BUF+20\n MOV #207,BUF+22\n MOV #DONE,@#220\n MOV #3,R2\n JSR PC,DISK
         MOV #5200,BUF+20\n MOV #40,R3\n A: JSR PC,BUF+20\n SOB R3,A\n MOV #5,R2\n JSR PC,DISK
         JSR PC,BUF+20\n EXPECT R0,40\n EXPECT R1,1\n BR PASS
         DISK: CLR @#RKDA\n MOV #BUF,@#RKBA\n MOV #-400,@#RKWC\n BIS #100,R2\n MOV R2,@#RKCS
         B: WAIT\n TSTB @#RKCS\n BPL B\n RTS PC\n DONE: RTI",
    ] {
        check_in_any_slices(program);
    }
}

#[test]
fn code_that_a_map_replaces_after_it_has_been_recorded() {
    // Ten routines, more than are remembered, take turns at one address. They differ only after their first word.
    check_in_any_slices(
        "MAPALL\n INC @#SR0\n MOV #BUF,R1\n MOV #10.,R2
         A: MOV #240,(R1)+\n MOV #62700,(R1)+\n MOV R2,(R1)+\n MOV #207,(R1)\n ADD #72,R1\n SOB R2,A
         MOV #20.,R3\n B: MOV #100,@#KIPAR+2\n MOV #10.,R2\n C: MOV #3,R1\n D: JSR PC,@#20000\n SOB R1,D
         INC @#KIPAR+2\n SOB R2,C\n SOB R3,B\n EXPECT R0,55.*60.",
    );
    // A loop replaces its own page, and goes on in the other copy.
    check_in_any_slices(
        "MAPALL\n INC @#SR0\n MOV #A,R1\n MOV #BUF,R2\n COPY: MOV (R1),100(R2)\n MOV (R1)+,(R2)+\n CMP R1,#C\n BLO COPY
         MOV #3,BUF+100+<B+2-A>\n MOV #100,@#KIPAR+2\n MOV #100,R1\n MOV #1,R2\n JSR PC,@#20000\n EXPECT R0,40*4\n BR PASS
         A: XOR R2,@#KIPAR+2\n B: ADD #1,R0\n SOB R1,A\n RTS PC\n C:",
    );
    // The same when the page is replaced only after the loop has been recorded.
    check_in_any_slices(
        "MAPALL\n INC @#SR0\n MOV #A,R1\n MOV #BUF,R2\n COPY: MOV (R1),100(R2)\n MOV (R1)+,(R2)+\n CMP R1,#C\n BLO COPY
         MOV #3,BUF+100+<B+2-A>\n MOV #100,@#KIPAR+2\n MOV #100,R3\n CLR R2\n D: JSR PC,@#20000\n SOB R3,D
         INC R2\n CLR R0\n JSR PC,@#20000\n EXPECT R0,3\n BR PASS
         A: ADD R2,@#KIPAR+2\n B: ADD #1,R0\n RTS PC\n C:",
    );
    // A loop is relocated in every other round, and so takes longer.
    check_in_any_slices(
        "MAPALL\n MOV #10,R2\n MOV #1,R3\n A: MOV #100,R1\n B: INC R0\n BR C\n C: SOB R1,B\n XOR R3,@#SR0\n SOB R2,A",
    );
}

#[test]
fn a_trace_sets_the_w_bit_each_time_that_it_has_been_cleared() {
    check_in_any_slices(
        "MAPALL\n INC @#SR0\n MOV #30340,@#PS\n MOV #40,R1\n MOV #20000,R2
         A: MOV #77406,@#KIPDR+2\n TST (R2)\n BITS @#KIPDR+2,100,0\n CLRB (R2)\n BITS @#KIPDR+2,100,100
         MOV #200,@#KIPAR+2\n MOV @#KIPDR+2,(R2)\n BITS (R2),100,0\n BITS @#KIPDR+2,100,100
         MOV #200,@#UIPAR+2\n MFPI (R2)\n BITS @#UIPDR+2,100,0\n MTPI (R2)\n BITS @#UIPDR+2,100,100
         MOV #200,@#KIPAR+2\n TRAPS 4,<CLR 1(R2)>\n MOV #30340,@#PS\n ADD #4,SP\n BITS @#KIPDR+2,100,0
         DEC R1\n BEQ PASS\n JMP A",
    );
}

#[test]
fn the_records_of_memory_management_are_read_and_written_alike() {
    check_in_any_slices(
        "MAPALL\n MOV #1,@#SR0\n MOV #40,R1\n MOV #BUF,R3\n MOV #SR0,@#20000
         A: MOV SR0,(R3)+\n MOV SR1,(R3)+\n MOV SR2,(R3)+\n MOV @#SR1,(R3)+\n MOV @20000,(R3)+
         MOV #SR0,R2\n MOV (R2)+,(R3)+\n MOV (R2)+,(R3)+\n MOV (R2)+,(R3)+\n CMP @#KIPAR,@#SR0\n MOV @#PS,(R3)+
         MOV #1001,SR0\n MOV #100001,SR0\n MOV SR2,(R3)+\n MOV SR0,(R3)+\n MOV #1,SR0\n DEC R1\n BNE A",
    );
}

/// A user's loop calls the kernel in each way, while the clock interrupts both.
const CALLS: &str = "MAPALL\n INC @#SR0\n .IRP VECTOR,<10,14,20,30,34>\n MOV #SERVE,@#VECTOR\n .ENDR
     MOV #4000,@#32\n MOV #140000,@#22\n MOV #TICK,@#100\n MOV #100,@#LKS\n MOV #PASS,@#4\n MOV #100,R1
     MOV #140000,@#PS\n MOV #BUF,SP
     A: TRAP 1\n EMT 2\n BPT\n IOT\n .WORD 77\n SPL 3\n TRAP 3\n SOB R1,A\n HALT
     SERVE: ADD (SP),R0\n ADD 2(SP),R0\n ADD @#PS,R0\n SPL 0\n RTT
     TICK: ROL R2\n ADD (SP),R2\n RTI";

#[test]
fn traps_lead_into_the_kernel_and_back() {
    check_in_any_slices(CALLS);
    // Each call leaves its two words, until the stack passes its limit.
    check_in_any_slices("MOV #A,@#34\n MOV #PASS,@#4\n A: TRAP 0");
    check_in_any_slices(
        "MOV #A,@#34\n MOV #B,@#4\n MOV #BUF,SP\n MOV #2000,@#SL\n A: TRAP 0\n B: EXPECT SP,2370",
    );
}

#[test]
fn a_watched_vector_stops_a_loop_at_each_of_its_traps() {
    let mut pair = Pair::new(hurried(CALLS).machine);
    let mut watches = Watches::default();
    watches.vectors.push(VirtualAddress(0o30));
    let runs = std::iter::repeat_with(|| pair.run_watched(Time::from_secs(1), &watches));
    assert_eq!(runs.take_while(|&stop| stop == Stop::Watch).count(), 0o100);
}

fn counting_by(step: u16, core: Core) -> Pair {
    let mut config = Config::default();
    config.core = core;
    let program = format!("A: NOP\n ADD #{step:o},R0\n BR B\n B: MOV R0,BUF\n BR A");
    Pair::new(Guest::with_config(config, &program).machine)
}

/// A thread keeps one set of traces for all its machines.
#[test]
fn machines_that_take_turns_keep_their_own_code_and_times() {
    let mut pairs = [(1, Core::Caltech), (2, Core::Caltech), (1, Core::Bipolar)]
        .map(|(step, core)| counting_by(step, core));
    for _ in 0..5 {
        for pair in &mut pairs {
            pair.run_for(Time::from_millis(1));
            pair.compare();
        }
    }
}

#[test]
fn a_machine_that_comes_back_from_another_thread_has_its_new_code_and_map() {
    let program = "MAPALL\n INC @#SR0\n A: ADD #1,@#20000\n BR A";
    let guest = hurried(program);
    let operand = u32::from(guest.address("A").0) + 2;
    let mut pair = Pair::new(guest.machine);
    for (address, value) in [(operand, 2), (0o772342, 0o300), (0o772302, 0o77406)] {
        pair.run_for(Time::from_millis(2));
        std::thread::scope(|scope| {
            scope.spawn(|| {
                pair.both(|machine| machine.deposit(PhysicalAddress::new(address), value).unwrap());
                pair.run_for(Time::from_millis(1));
                pair.both(|machine| machine.deposit(PhysicalAddress::new(address), value).unwrap());
            });
        });
        pair.run_for(Time::from_millis(2));
        pair.compare();
    }
}

/// Each program has some 20,000 instructions, so there is not room for the traces of all.
#[test]
fn more_code_than_there_is_room_for() {
    let mut rng = Rng::with_seed(9);
    let mut pair = Pair::new(Machine::new(Config::default()).unwrap());
    for _ in 0..6 {
        // ADD, SUB and MOV between R0 to R3, with a branch to the next word but one here and there.
        let mut word = || match rng.u8(..8) {
            0 => 0o001001 | rng.u16(..4) << 8,
            _ => rng.choice([0o060000, 0o160000, 0o010000]).unwrap() | rng.u16(..) & 0o303,
        };
        let code: Vec<u16> = (0..20_000).map(|_| word()).chain([0o240, 0o137, 0o1000]).collect();
        pair.both(|machine| {
            machine.deposit_words(PhysicalAddress::new(0o1000), &code).unwrap();
            machine.start(VirtualAddress(0o1000));
            machine.set_current_registers([1, 20, 300, 4000, 0, 0, 0o1000, 0o1000]);
        });
        pair.run_for(Time::from_secs(1));
    }
    pair.compare();
}
