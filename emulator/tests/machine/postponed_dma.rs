//! Programs that run on while a disk moves words, held to the plain path, which moves each at its time.

use solo45_emulator::{Config, Core, Medium, Pack, PackType, Time, Unit};

use crate::guest::Guest;
use crate::pair::Pair;

/// What a loop does meanwhile. The buffer is 1000 words from BUF on, and the user's second page starts there.
const WORK: &[&str] = &[
    "INC R1",
    "MUL #3,R1\n ASH #7,R1",
    "ADD BUF+700,R1",
    "INCB BUF+1001",
    "ADD BUF-2,R1\n ADD BUF+2000,R1",
    "MFPI @#20600\n ADD (SP)+,R1",
    "MOV R0,-(SP)\n MTPI @#21400",
    "ADD @#RKWC,R1\n ADD @#174406,R1\n NOP\n NOP\n NOP",
    "MOV R0,@#177570\n BIS #40,@#PS\n MOV #1,@#SR0",
    "LDCIF R0,AC0\n DIVF #40500,AC0\n MOV #7,R2\n SOB R2,.",
    "TRAP 0",
    // The words on the disk are a return too, but after another instruction.
    "JSR PC,BUF+400",
];

/// How each transfer is started, with an interrupt at its end.
const TRANSFERS: &[&str] = &[
    "MOV #BUF,@#RKBA\n MOV #-1000,@#RKWC\n MOV #105,@#RKCS",
    "MOV #BUF,@#RKBA\n MOV #-777,@#RKWC\n MOV #103,@#RKCS",
    "MOV #BUF+700,@#RKBA\n MOV #-300,@#RKWC\n MOV #4105,@#RKCS",
    "MOV #37400,@#RKBA\n MOV #-400,@#RKWC\n MOV #105,@#RKCS",
    "MOV #BUF,@#174402\n MOV #-1000,@#174406\n MOV #114,@#174400",
    "MOV #BUF,@#174402\n MOV #-777,@#174406\n MOV #112,@#174400",
    // Both disks at once.
    "MOV #BUF+4000,@#174402\n MOV #-4000,@#174406\n MOV #14,@#174400
     MOV #BUF,@#RKBA\n MOV #-1000,@#RKWC\n MOV #105,@#RKCS",
];

#[test]
fn each_kind_of_work_during_each_kind_of_transfer() {
    // INC R1 and RTS PC, again and again.
    let image = [0o005201_u16, 0o000207].map(u16::to_le_bytes).concat().repeat(2048);
    let cases = WORK.iter().flat_map(|work| TRANSFERS.iter().map(move |transfer| (work, transfer)));
    for (number, (work, transfer)) in cases.enumerate() {
        let program = format!(
            "MAPALL\n MOV #100,@#UIPAR+2\n INC @#SR0\n MOV #30000,@#PS\n MOV #240,BUF+400\n MOV #207,BUF+402
             MOV #DONE,@#220\n MOV #DONE,@#160\n MOV #TICK,@#100\n MOV #TICK,@#34\n MOV #100,@#LKS
             {transfer}\n A: INC R0\n {work}\n ROL R1\n BR A
             TICK: ADD (SP),R3\n RTI
             DONE: CMP R0,#20\n BHI PASS\n HALT"
        );
        let mut config = Config::default();
        config.core = [Core::Caltech, Core::Handbook, Core::Bipolar][number % 3];
        (config.memory_kwords, config.clock_period) = (8, Time::from_micros(1_234));
        config.devices.rl11 = true;
        for slice in [100_003, 1_000_000_000] {
            let guest = Guest::with_config(config.clone(), &program).with(|machine| {
                machine.attach_pack(0, Pack::from_bytes(&image).unwrap(), false).unwrap();
                let pack = Pack::of_type(PackType::Rl01, &image).unwrap();
                machine.mount(Unit::Rl(0), Medium::Pack(pack), false).unwrap();
            });
            Pair::finish_in_slices(guest, Time::from_nanos(slice));
        }
    }
}
