//! The rules of the Concurrent Pascal report that messages cite.

#[derive(Clone, Copy)]
pub(super) enum Rule {
    OuterNames,
    PrivateNames,
    OwnEntries,
    Recursion,
    ProcessEntries,
    EntryVariablePlace,
    EntryVariableChange,
    ConstantParameter,
    ControlVariable,
    SystemTypePlace,
    PermanentComponents,
    ProcessPlace,
    QueuePlace,
    PermanentParameters,
    QueueParameters,
    FunctionParameters,
    PassiveParameters,
    PassiveOperands,
    ContinuePlace,
    ProgramRights,
    Initialisation,
    BorrowedRights,
}

impl Rule {
    pub fn words(self) -> &'static str {
        self.statement().0
    }

    /// The rule in plain words, and its section of the Concurrent Pascal report.
    fn statement(self) -> (&'static str, &'static str) {
        match self {
            Self::OuterNames => (
                "a system type can use the constants and types around it, but no variables or \
                 routines: it reaches other components only through its parameters",
                "13",
            ),
            Self::PrivateNames => (
                "a component's variables and routines are its own; others can use only its entries",
                "11",
            ),
            Self::OwnEntries => (
                "a system type cannot call its own entries; put what they share in a plain routine",
                "11",
            ),
            Self::Recursion => {
                ("there is no recursion, so that every stack's size is known in advance", "11")
            }
            Self::ProcessEntries => (
                "the entries of a process can be called only by the sequential programs it runs",
                "11",
            ),
            Self::EntryVariablePlace => {
                ("an entry variable is a permanent variable of a class, of a passive type", "8.2")
            }
            Self::EntryVariableChange => {
                ("an entry variable can be read outside its class, but changed only inside", "8.2")
            }
            Self::ConstantParameter => (
                "a parameter without `var` is a constant, and so is all that is selected from it",
                "11",
            ),
            Self::ControlVariable => (
                "a control variable is a whole variable of an ordinal type, which the repeated \
                 statement does not change",
                "7.1",
            ),
            Self::SystemTypePlace => (
                "a system type is defined in the program or in another system type, not in a \
                 routine or a record",
                "13",
            ),
            Self::PermanentComponents => (
                "components and queues last for ever, so they cannot be variables of a routine",
                "8.1",
            ),
            Self::ProcessPlace => ("only the initial process can declare processes", "A.1"),
            Self::QueuePlace => ("a queue is a permanent variable of a monitor", "12"),
            Self::PermanentParameters => (
                "a system type takes constant parameters that are ordinals, reals, sets or \
                 monitors; only a class can also take a class, as nothing guards a class against \
                 two processes",
                "11",
            ),
            Self::QueueParameters => {
                ("a queue stays in its monitor, so an entry cannot take one", "11")
            }
            Self::FunctionParameters => ("a function has only constant parameters", "11"),
            Self::PassiveParameters => (
                "universal parameters and those of programs are passive: they hold no component \
                 and no queue",
                "11",
            ),
            Self::PassiveOperands => {
                ("components and queues cannot be copied or compared, nor can what holds them", "7")
            }
            Self::ContinuePlace => (
                "`continue` leaves the monitor at once, so only a monitor entry can call it",
                "A.1",
            ),
            Self::ProgramRights => {
                ("a sequential program can call only entries of the process that declares it", "11")
            }
            Self::Initialisation => {
                ("a component is initialised once, by the block that declares it", "8.1")
            }
            Self::BorrowedRights => (
                "a component that a routine is given is lent for that call; kept in another \
                 component, it could be used by two processes at once",
                "8.1",
            ),
        }
    }

    pub fn note(self) -> String {
        let (words, section) = self.statement();
        format!("{words} (report, section {section})")
    }
}
