//! The floating-point instructions.

use super::float::{Float, Packed, Precision, Range, Unpacked};
use super::operands::Place;
use super::steps::Work;
use super::{Exception, Fps};
use crate::cpu::flags::Flags;
use crate::cpu::operand::Operand;
use crate::cpu::path::{Path, Register};
use crate::timing::MICROCYCLE;
use crate::timing::first_release::fp11;
use crate::{Time, TimingModel};

/// An instruction of the FP11, named as in single precision with short integers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FloatOperation {
    /// The codes from 170000 to 170077, which have no operand.
    Control,
    Ldfps,
    Stfps,
    Stst,
    Clrf,
    Tstf,
    Absf,
    Negf,
    Mulf,
    Modf,
    Addf,
    Ldf,
    Subf,
    Cmpf,
    Stf,
    Divf,
    Stexp,
    Stcfi,
    Stcfd,
    Ldexp,
    Ldcif,
    Ldcdf,
}

use FloatOperation::*;

impl FloatOperation {
    pub const fn decode(word: u16) -> Self {
        match (word >> 8 & 0o17) as usize {
            0 | 1 => {
                [Control, Ldfps, Stfps, Stst, Clrf, Tstf, Absf, Negf][(word >> 6 & 7) as usize]
            }
            code => [
                Mulf, Modf, Addf, Ldf, Subf, Cmpf, Stf, Divf, Stexp, Stcfi, Stcfd, Ldexp, Ldcif,
                Ldcdf,
            ][code - 2],
        }
    }

    /// Whether mode 0 names an accumulator rather than a general register.
    #[inline(always)]
    fn has_float_operand(self) -> bool {
        !matches!(self, Control | Ldfps | Stfps | Stst | Stexp | Stcfi | Ldexp | Ldcif)
    }

    #[inline(always)]
    fn operand_words(self, precision: Precision, long: bool) -> usize {
        match self {
            Ldfps | Stfps | Stexp | Ldexp => 1,
            Stst => 2,
            Stcfi | Ldcif => 1 + usize::from(long),
            Stcfd | Ldcdf => precision.other().words(),
            _ => precision.words(),
        }
    }

    /// How long the first release has the unit work on once the processor has left it.
    #[inline(always)]
    fn first_release_time(self, precision: Precision) -> Time {
        let times = match self {
            Control | Ldfps | Stfps | Stst | Clrf | Absf | Negf | Stf | Stexp | Stcfi | Stcfd => {
                fp11::STORE
            }
            Tstf | Ldf | Ldexp | Ldcdf => fp11::LOAD,
            Addf | Subf => fp11::ADD,
            Mulf | Modf => fp11::MULTIPLY,
            Divf => fp11::DIVIDE,
            Cmpf => fp11::COMPARE,
            Ldcif => fp11::CONVERT,
        };
        times[precision as usize]
    }
}

#[inline(always)]
pub fn execute<P: Path>(
    path: &mut P,
    operation: FloatOperation,
    word: u16,
    operand: Operand,
) -> Result<(), P::Abort> {
    path.think(3);
    path.await_fpu()?;
    path.think(1);
    // Each precision gets its own copy, in which the lengths of operands and their times are constants.
    match path.fpu().precision() {
        Precision::Single => execute_in(path, Precision::Single, operation, word, operand),
        Precision::Double => execute_in(path, Precision::Double, operation, word, operand),
    }
}

#[inline(always)]
fn execute_in<P: Path>(
    path: &mut P,
    precision: Precision,
    operation: FloatOperation,
    word: u16,
    operand: Operand,
) -> Result<(), P::Abort> {
    let work = if operation == Control { Work::NONE } else { Work::MOVE };
    let mut unit = Unit { path, precision, accumulator: usize::from(word >> 6 & 3), work };
    if operation == Control {
        unit.control(word, operand)?;
    } else {
        let words = operation.operand_words(precision, unit.has(Fps::LONG));
        let place = Place::locate(unit.path, operand, words)?;
        if operand.is_register() && operation.has_float_operand() && operand.register.number > 5 {
            unit.path.raise(Exception::IllegalInstruction)?;
        } else {
            unit.operate(operation, place)?;
        }
    }
    let time = unit.time(operation, unit.work);
    path.occupy_fpu(time);
    path.think(1);
    Ok(())
}

/// The FP11 during one instruction.
struct Unit<'a, P> {
    path: &'a mut P,
    precision: Precision,
    /// The accumulator in bits 7 and 6.
    accumulator: usize,
    /// What the unit has to do once the processor has left it.
    work: Work,
}

impl<P: Path> Unit<'_, P> {
    #[inline(always)]
    fn time(&self, operation: FloatOperation, work: Work) -> Time {
        match self.path.timing() {
            TimingModel::Stepwise => work.time(),
            TimingModel::FirstRelease => operation.first_release_time(self.precision),
        }
    }

    #[inline(always)]
    fn has(&mut self, bit: Fps) -> bool {
        self.path.fpu().status.contains(bit)
    }

    #[inline(always)]
    fn accumulator(&mut self) -> Float {
        self.path.fpu().accumulator(self.accumulator, self.precision)
    }

    #[inline(always)]
    fn control(&mut self, word: u16, operand: Operand) -> Result<(), P::Abort> {
        match word & 0o77 {
            0o00 => self.copy_codes(),                          // CFCC
            0o01 => self.path.fpu().status.remove(Fps::DOUBLE), // SETF
            0o02 => self.path.fpu().status.remove(Fps::LONG),   // SETI
            0o03..=0o07 => self.maintain(word & 7),
            0o11 => self.path.fpu().status.insert(Fps::DOUBLE), // SETD
            0o12 => self.path.fpu().status.insert(Fps::LONG),   // SETL
            code => {
                // The processor works out an address before the unit rejects the code. Only the low three bits are
                // decoded for its length, and those of the SET instructions give two words.
                Place::locate(self.path, operand, if matches!(code & 7, 1 | 2) { 2 } else { 0 })?;
                return self.path.raise(Exception::IllegalInstruction);
            }
        }
        self.path.think(3);
        Ok(())
    }

    #[inline(always)]
    fn maintain(&mut self, code: u16) {
        let [r3, r4] = [3, 4].map(|number| self.path.register(Register::new(number)));
        let fpu = self.path.fpu();
        match code {
            3 => fpu.maintenance.microbreak = r3 as u8, // LDUB
            4 => fpu.maintenance.steps = Some(r4 as u8 & 0o77), // LDSC
            5 => fpu.set_accumulator(0, self.precision, fpu.maintenance.ar()), // STA0
            6 => fpu.maintenance.shift_right(),         // MRS
            _ => fpu.set_accumulator(0, self.precision, fpu.maintenance.qr()), // STQ0
        }
    }

    #[inline(always)]
    fn copy_codes(&mut self) {
        let codes = self.path.fpu().status.bits();
        self.path.set_flags(Flags::from(codes));
    }

    #[inline(always)]
    fn operate(&mut self, operation: FloatOperation, place: Place) -> Result<(), P::Abort> {
        let precision = self.precision;
        match operation {
            Ldfps => {
                let bits = place.read_integer(self.path)?;
                self.path.fpu().status = Fps::from_bits_truncate((bits >> 48) as u16);
            }
            Stfps => {
                let status = self.path.fpu().status.bits();
                place.write_integer(self.path, u64::from(status) << 48)?;
            }
            Stst => {
                let fpu = self.path.fpu();
                let bits =
                    u64::from(fpu.exception_code) << 48 | u64::from(fpu.exception_address) << 32;
                place.write_integer(self.path, bits)?;
            }
            Clrf => self.store(place, precision, Float::ZERO, false)?,
            Stf => {
                let value = self.accumulator();
                place.write_float(self.path, precision, value)?;
            }
            Stcfd => {
                self.work = Work::ROUND;
                let number = self.accumulator().unpack();
                let result = self.round(number, precision.other());
                let value = self.check_range(result)?;
                self.store(place, precision.other(), value, result.range == Range::Overflow)?;
            }
            Stexp => {
                let exponent = self.accumulator().exponent();
                self.store_integer(place, exponent << 16, false)?;
            }
            Stcfi => self.convert_to_integer(place)?,
            Ldexp => {
                let exponent = (place.read_integer(self.path)? >> 48) as i16;
                let result = self.accumulator().with_exponent(i32::from(exponent));
                self.load(result)?;
            }
            Ldcif => {
                let long = (place.read_integer(self.path)? >> 32) as i32;
                let integer = if self.has(Fps::LONG) { long } else { long >> 16 };
                let number = Unpacked::from_integer(integer);
                self.work = Work::from_integer(number, self.has(Fps::LONG));
                self.load_rounded(number)?;
            }
            _ => {
                let source_precision =
                    if operation == Ldcdf { precision.other() } else { precision };
                let source = place.read_float(self.path, source_precision)?;
                if source.is_undefined() && place.is_memory() && self.has(Fps::TRAP_UNDEFINED) {
                    self.path.raise(Exception::UndefinedVariable)?;
                    // These set their codes as the operand arrives, and the others only from a result.
                    if matches!(operation, Ldf | Ldcdf | Tstf | Absf | Negf) {
                        self.path.fpu().describe(source, false);
                    }
                } else if self.has(Fps::MAINTENANCE)
                    && self.path.fpu().stop_at_microbreak(operation, self.accumulator, source)
                {
                    self.path.raise(Exception::Microbreak)?;
                } else {
                    self.calculate(operation, place, source)?;
                }
            }
        }
        Ok(())
    }

    /// The instructions that read a floating-point operand.
    #[inline(always)]
    fn calculate(
        &mut self,
        operation: FloatOperation,
        place: Place,
        source: Float,
    ) -> Result<(), P::Abort> {
        let (precision, accumulator) = (self.precision, self.accumulator());
        match operation {
            Tstf => self.path.fpu().describe(source, false),
            Absf => self.store(place, precision, source.absolute(), false)?,
            Negf => self.store(place, precision, source.negated(), false)?,
            Ldf => self.load(Packed { value: source, range: Range::Within })?,
            Ldcdf => {
                self.work = Work::ROUND;
                self.load_rounded(source.unpack())?
            }
            Addf | Subf => {
                let addend = if operation == Subf { source.negated() } else { source };
                let sum = accumulator.unpack().sum(addend.unpack(), precision);
                self.work = Work::sum(accumulator, addend, sum, precision);
                self.load_rounded(sum)?
            }
            Mulf | Modf => {
                let product = accumulator.unpack().product(source.unpack());
                self.work = Work::product(accumulator, source, precision);
                if operation == Modf { self.split(product)? } else { self.load_rounded(product)? }
            }
            Divf if source.is_zero() => self.path.raise(Exception::DivisionByZero)?,
            Divf => {
                let quotient = accumulator.unpack().quotient(source.unpack());
                self.work = Work::quotient(quotient, precision);
                self.load_rounded(quotient)?
            }
            // CMPF is the only one left.
            _ => {
                self.work = Work::comparison(accumulator, source, precision);
                let order = source.compare(accumulator);
                if source.is_zero() && accumulator.is_zero() {
                    // It shares the subtraction's exit for two zeros, which stores a clean one.
                    self.path.fpu().set_accumulator(self.accumulator, precision, Float::ZERO);
                }
                self.path.fpu().set_codes(order.is_lt(), order.is_eq(), false, false);
            }
        }
        Ok(())
    }

    /// MODF: the integer part goes to the odd accumulator of the pair, and then the rest to the one named.
    #[inline(always)]
    fn split(&mut self, product: Unpacked) -> Result<(), P::Abort> {
        let (whole, rest) = product.split(self.precision);
        self.work = self.work.and_split(product, rest);
        let (whole, rest) = (whole.pack(self.precision, true), self.round(rest, self.precision));
        let (whole_value, rest_value) = (self.check_range(whole)?, self.check_range(rest)?);
        let fpu = self.path.fpu();
        fpu.set_accumulator(self.accumulator | 1, self.precision, whole_value);
        fpu.set_accumulator(self.accumulator, self.precision, rest_value);
        fpu.describe(rest_value, whole.range == Range::Overflow);
        Ok(())
    }

    #[inline(always)]
    fn convert_to_integer(&mut self, place: Place) -> Result<(), P::Abort> {
        let scale = if self.has(Fps::LONG) { 0 } else { 16 };
        let integer = self
            .accumulator()
            .unpack()
            .to_integer()
            .and_then(|whole| i32::try_from(whole << scale).ok());
        if integer.is_none() && self.has(Fps::TRAP_CONVERSION) {
            self.path.raise(Exception::Conversion)?;
        }
        // The processor waits for the result, so here the unit's time is its own. It is that of LDCIF in the first release.
        let shifting = Work::to_integer(self.accumulator(), self.has(Fps::LONG));
        let time = self.time(Ldcif, shifting);
        self.path.think((time.as_nanos() / MICROCYCLE.as_nanos()) as u32);
        self.store_integer(place, integer.unwrap_or(0), integer.is_none())
    }

    /// Stores a long integer, or a short one in the high word, and sets the codes of both processors.
    #[inline(always)]
    fn store_integer(&mut self, place: Place, integer: i32, failed: bool) -> Result<(), P::Abort> {
        place.write_integer(self.path, u64::from(integer as u32) << 32)?;
        self.path.fpu().set_codes(integer < 0, integer == 0, false, failed);
        self.copy_codes();
        Ok(())
    }

    #[inline(always)]
    fn store(
        &mut self,
        place: Place,
        precision: Precision,
        value: Float,
        overflow: bool,
    ) -> Result<(), P::Abort> {
        place.write_float(self.path, precision, value)?;
        self.path.fpu().describe(value, overflow);
        Ok(())
    }

    #[inline(always)]
    fn round(&mut self, number: Unpacked, precision: Precision) -> Packed {
        number.pack(precision, self.has(Fps::TRUNCATE))
    }

    #[inline(always)]
    fn load_rounded(&mut self, number: Unpacked) -> Result<(), P::Abort> {
        let result = self.round(number, self.precision);
        self.load(result)
    }

    #[inline(always)]
    fn load(&mut self, result: Packed) -> Result<(), P::Abort> {
        let value = self.check_range(result)?;
        let fpu = self.path.fpu();
        fpu.set_accumulator(self.accumulator, self.precision, value);
        fpu.describe(value, result.range == Range::Overflow);
        Ok(())
    }

    /// An exponent out of range wraps round, except that an underflow that is not trapped gives zero.
    #[inline(always)]
    fn check_range(&mut self, result: Packed) -> Result<Float, P::Abort> {
        match result.range {
            Range::Overflow if self.has(Fps::TRAP_OVERFLOW) => {
                self.path.raise(Exception::Overflow)?
            }
            Range::Underflow if self.has(Fps::TRAP_UNDERFLOW) => {
                self.path.raise(Exception::Underflow)?
            }
            Range::Underflow => return Ok(Float::ZERO),
            Range::Overflow | Range::Within => {}
        }
        Ok(result.value)
    }
}
