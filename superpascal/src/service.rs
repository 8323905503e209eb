//! The one table of the runtime's services. The build script reads this module too.

macro_rules! services {
    ($($(#[$doc:meta])* $variant:ident = $label:literal,)*) => {
        /// What a program can ask of the runtime, by a `TRAP` instruction.
        ///
        /// An integer or a channel is in R0 (high) and R1, any other ordinal in R1, and a real in
        /// AC0. A service may change R0 to R4 and the accumulators.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Service {
            $($(#[$doc])* $variant,)*
        }

        impl Service {
            /// Every service, in the order of the runtime's table.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The label of its routine in the runtime.
            pub const fn label(self) -> &'static str {
                match self {
                    $(Self::$variant => $label,)*
                }
            }
        }
    };
}

impl Service {
    /// The instruction that asks for it.
    pub const fn instruction(self) -> u16 {
        0o104400 + 2 * self as u16
    }

    /// The service that an instruction asks for.
    pub fn from_instruction(word: u16) -> Option<Self> {
        Self::ALL.iter().copied().find(|service| service.instruction() == word)
    }
}

services! {
    /// Moves the call to a new stack of R3 bytes, with the R2 words that the caller pushed.
    Enter = "ENTER",
    /// Moves it back, given the same R2 and R3. Keeps R0, R1 and AC0.
    Leave = "LEAVE",
    /// Starts a child at address R2, with a stack of R3 bytes and the index in R0 and R1.
    Spawn = "SPAWN",
    /// Waits until the caller's children have ended.
    Join = "JOIN",
    /// Ends the caller.
    End = "END_PROCESS",
    /// Gives a new channel.
    Open = "OPEN",
    /// Sends the R3 words at R2, whose type has the number R4, through a channel.
    Send = "SEND",
    /// Receives such words.
    Receive = "RECEIVE",
    /// Gives the integer AC0 mod AC1.
    Modulo = "MODULO",
    /// Gives the integer nearest to a real.
    Round = "ROUND",
    /// The square root.
    Sqrt = "SQRT",
    /// The sine.
    Sin = "SIN",
    /// The cosine.
    Cos = "COS",
    /// The exponential.
    Exp = "EXP",
    /// The natural logarithm.
    Ln = "LN",
    /// The arc tangent.
    Arctan = "ARCTAN",
    /// Writes the whole number in AC0, in R2 columns.
    WriteInteger = "WRITE_INTEGER",
    /// Writes a real with an exponent, in R2 columns.
    WriteReal = "WRITE_REAL",
    /// Writes a real with R3 decimals, in R2 columns.
    WriteFixed = "WRITE_FIXED",
    /// Writes a character, in R2 columns.
    WriteChar = "WRITE_CHAR",
    /// Writes a boolean, in R2 columns.
    WriteBoolean = "WRITE_BOOLEAN",
    /// Writes the string of R3 words at R1, in R2 columns, or in its own length if that is -1.
    WriteString = "WRITE_STRING",
    /// Ends the line.
    WriteLine = "WRITE_LINE",
    /// Reads an integer.
    ReadInteger = "READ_INTEGER",
    /// Reads a real.
    ReadReal = "READ_REAL",
    /// Reads a character.
    ReadChar = "READ_CHAR",
    /// Passes the end of the line.
    ReadLine = "READ_LINE",
    /// Tells whether the input has ended.
    Eof = "EOF",
    /// Tells whether the line has ended.
    Eoln = "EOLN",
    /// Ends the program: a value is out of range.
    RangeError = "RANGE_ERROR",
    /// Ends the program: an integer has overflowed.
    Overflow = "OVERFLOW",
    /// Ends the program: an assumption is false.
    FalseAssumption = "FALSE_ASSUMPTION",
    /// Ends the program: a case statement has no arm for the value.
    UndefinedCase = "UNDEFINED_CASE",
}
