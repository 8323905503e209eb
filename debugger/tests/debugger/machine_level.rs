//! Commands that work on any guest.

use crate::harness::{ask, assembled, dialogue};

const PROGRAM: &str = "
	.ASECT
	. = 30
	.WORD	SERVE,340
	. = 100
	.WORD	TICK,340
	. = 1000
START:	MOV	#1000,SP
	JSR	PC,OUTER
CALLED:	EMT	0
SERVED:	MOV	#100,@#177546
LOOP:	INC	COUNT
	BR	LOOP
OUTER:	MOV	R1,-(SP)
	JSR	PC,INNER
	MOV	(SP)+,R1
	RTS	PC
INNER:	MOV	#7,R2
	RTS	PC
SERVE:	INC	R3
	RTI
TICK:	INC	R4
	RTI
COUNT:	.WORD	0
TEXT:	.ASCII	/Hi/
	.END	START";

#[test]
fn next_and_finish_pass_over_calls_and_traps() {
    dialogue(
        &mut assembled(PROGRAM),
        &[
            ("next 2", "<CALLED>  EMT"),
            ("next", "<SERVED>"),
            ("registers", "R2 000007  R3 000001"),
            ("back 2", "<SERVE>"),
            ("finish", "<SERVED>"),
            ("goto 0; step 3; finish", "<CALLED>"),
            ("goto 0; step 4; finish", "<OUTER+6>"),
            ("goto 0; next 30000; print r4 > 0 and pc >= loop and pc < outer", "000001"),
        ],
    );
}

#[test]
fn breaks_and_watches_stop_when_their_conditions_hold() {
    dialogue(
        &mut assembled(PROGRAM),
        &[
            ("break trap; continue", "break 1: EMT through 30, from 001012"),
            ("break loop if @count = 10.; continue; examine count", "000012"),
            (
                "delete; watch count if @count & 77 = 0; continue",
                "watch 3: 000100 written to physical 001056 by the instruction at 001020",
            ),
            ("delete 3; break interrupt 100; continue", "<TICK>"),
            (
                "delete; watch read physical 32; reverse-continue",
                "000340 read from physical 000032",
            ),
            ("breaks", "watch 5: reads of physical 000032"),
            ("delete 9", "mistake: there is no break or watch number 9"),
            ("break loop if cuont = 1", "did you mean `COUNT`?"),
            ("break 1001", "odd address"),
        ],
    );
}

#[test]
fn memory_and_registers_are_shown_and_changed() {
    dialogue(
        &mut assembled(PROGRAM),
        &[
            ("examine text", "001060: 064510 Hi"),
            ("deposit count 1 -1; examine count, 2", "000001 177777"),
            ("examine count 2", "000001 177777"),
            ("examine count + 2", "001060: 177777"),
            ("deposit r5 0x10; examine r5", "R5 000020"),
            ("deposit psw 17; registers", "kernel, priority 0, -NZVC"),
            ("deposit swr 52; examine 177570", "000052"),
            ("deposit 1000 200000", "does not fit"),
            ("deposit 57776 1 2", "mistake: nothing answers at 060000"),
            ("examine 57776", "000000"),
            ("examine 777560", "say `physical 777560`"),
            (
                "disassemble start, 2",
                "START:\n=> 001000  012706 001000         MOV #1000,SP\n   001004  004767 000016         JSR PC,OUTER",
            ),
            ("print 10.*2 - 'A'", "177723  -45."),
            ("maps", "mapping is off"),
        ],
    );
}

#[test]
fn keywords_are_taken_in_either_case_and_after_tabs() {
    dialogue(
        &mut assembled(PROGRAM),
        &[
            ("DEPOSIT PHYSICAL 2000 5; EXAMINE KERNEL\tDATA\t2000\t2", "002000: 000005 000000"),
            ("BREAK KERNEL:LOOP\tIF\tR0 = 1", "break 1: kernel 001020 <LOOP> if R0 = 1"),
            ("break user code:1000", "break 2: user 001000"),
            ("WATCH READ COUNT", "watch 3: reads of 001056"),
            ("DELETE ALL; BREAKS", "no breaks"),
            ("REGISTERS ALL", "FPS 0"),
            ("DIS VIRTUAL", "there are no processes"),
            ("HELP EXPRESSIONS", "numbers are octal"),
            ("help sl", "step line [N]"),
        ],
    );
}

#[test]
fn expressions_are_worked_out_as_far_as_needed() {
    dialogue(
        &mut assembled(PROGRAM),
        &[
            ("print @100000", "nothing answers"),
            ("print 0 and @100000", "000000  0."),
            ("print 2 or @100000", "000001  1."),
            ("print 0x1e-4", "000032  26."),
            ("print -200000", "-200000  -65536."),
            ("deposit r0 -200000", "mistake: -200000 does not fit"),
            ("print ''''", "000047"),
            ("print '''", "no closing quote"),
        ],
    );
}

#[test]
fn a_trace_gives_the_time_and_the_bus_cycles_of_each_instruction() {
    let mut debugger = assembled(PROGRAM);
    let trace = ask(&mut debugger, "trace 2");
    let nanoseconds = trace
        .lines()
        .filter_map(|line| line.split_once(" ns, ")?.0.rsplit(' ').next()?.parse::<u64>().ok());
    assert_eq!(nanoseconds.sum::<u64>(), debugger.machine().now().as_nanos());
    assert!(trace.contains("3 bus cycles\n    fetch 001004 004767\n    read  001006 000016\n    write 000776 001010\n"), "{trace}");
}

#[test]
fn looking_changes_neither_a_device_nor_the_clock() {
    let mut debugger = assembled(PROGRAM);
    ask(&mut debugger, "step 20");
    debugger.type_key(b'k');
    let before = debugger.machine().clone();
    dialogue(
        &mut debugger,
        &[
            ("examine TKB", "000153"),
            ("examine physical 760000, 4096", "mistake"),
            (
                "examine 177560, 4; disassemble 177560; print @TKB; registers all; maps; time; devices",
                "TKS    777560  000200  DONE",
            ),
            ("devices rk1", "did you mean `RK11`?"),
        ],
    );
    assert!(*debugger.machine() == before);
}

#[test]
fn a_halted_machine_goes_on_when_told_to() {
    let mut debugger = assembled("GO: HALT\nINC R0\nHALT\n.END GO");
    dialogue(
        &mut debugger,
        &[
            ("continue", "(halted)"),
            ("continue; examine r0", "000001"),
            ("back 3", "000000 <GO>  HALT"),
        ],
    );
}
