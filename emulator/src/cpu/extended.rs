//! MUL, DIV, ASH and ASHC.

use super::flags::Flags;
use super::operand::Operand;
use super::path::{Path, Register};
use crate::TimingModel;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extended {
    Mul,
    Div,
    Ash,
    Ashc,
}

#[inline(always)]
pub fn execute<P: Path>(
    path: &mut P,
    operation: Extended,
    register: Register,
    source: Operand,
) -> Result<(), P::Abort> {
    let value = source.read_word(path)?;
    match operation {
        Extended::Mul => multiply(path, register, value as i16),
        Extended::Div => {
            path.think(u32::from(source.is_register()));
            divide(path, register, value as i16);
        }
        Extended::Ash => {
            path.think(if source.is_register() { 3 } else { 4 });
            let result = shift(path, i64::from(path.register(register) as i16), 16, value);
            path.set_register(register, result as u16);
        }
        Extended::Ashc => {
            path.think(if source.is_register() { 3 } else { 4 });
            let result = shift(path, i64::from(pair(path, register)), 32, value);
            set_pair(path, register, result as i32);
        }
    }
    Ok(())
}

#[inline(always)]
fn pair<P: Path>(path: &P, register: Register) -> i32 {
    i32::from(path.register(register)) << 16 | i32::from(path.register(register.odd()))
}

/// An odd register is both halves of its pair, and keeps the low word.
#[inline(always)]
fn set_pair<P: Path>(path: &mut P, register: Register, value: i32) {
    path.set_register(register, (value >> 16) as u16);
    path.set_register(register.odd(), value as u16);
}

#[inline(always)]
fn multiply<P: Path>(path: &mut P, register: Register, factor: i16) {
    let product = i32::from(path.register(register) as i16) * i32::from(factor);
    set_pair(path, register, product);
    path.set_flags(Flags::new(product < 0, product == 0, false, i16::try_from(product).is_err()));
    // MUL.00 or MUL.80, MUL.10, 15 passes of MUL.20 or MUL.30, MUL.40 or MUL.50 for the sign's bit, and MUL.60. The
    // 11/70's handbook has one more, but the ROM has no further state, and a sixteenth pass would spoil the product.
    path.think(19);
}

#[inline(always)]
fn divide<P: Path>(path: &mut P, register: Register, divisor: i16) {
    if divisor == 0 {
        path.set_flags(Flags::new(false, true, true, true));
        // DIV.00, DIV.10, DVE.00 and FET.04.
        path.think_by_data(4);
        return;
    }
    let (dividend, divisor) = (i64::from(pair(path, register)), i64::from(divisor));
    let (quotient, remainder) = (dividend / divisor, dividend % divisor);
    if i16::try_from(quotient).is_ok() {
        path.set_register(register.odd(), remainder as u16);
        path.set_register(register, quotient as u16);
        path.set_flags(Flags::of(quotient as u16, false, false));
    } else {
        path.set_flags(Flags::new(quotient < 0, false, true, false));
    }
    path.think_by_data(division_microcycles(dividend, divisor, quotient, path.timing()));
}

/// The states of a division from DIV.00 to the one that starts the next fetch, as the ROM links them. The 11/70's
/// handbook has two more in its shortest time, which would be a seventeenth bit of the quotient.
#[inline(always)]
fn division_microcycles(dividend: i64, divisor: i64, quotient: i64, model: TimingModel) -> u32 {
    // The hardware divides magnitudes. DVN.00 to DVN.70 negate a dividend, in place of DVP.00 and DVP.10.
    let negating = if dividend < 0 { 6 } else { 0 };
    // Eight states reach the test of the first bit in DIV.60, and DVE.20 and FET.04 leave.
    let early_overflow = negating + 10;
    // Two states for each of 15 more bits, and DVC.00, DVC.30, DVC.70 and FET.04. Division without restoring leaves the
    // remainder one step too far after a last bit of 0, and each negative result takes a state more.
    let last_bit = quotient.unsigned_abs().min(0o177777) & 1;
    let signs = u32::from(dividend < 0) + u32::from((dividend < 0) != (divisor < 0));
    let whole = negating + 42 + u32::from(last_bit == 0) + signs;
    match quotient {
        -32767..=32767 => whole,
        -32768 if model == TimingModel::FirstRelease => whole,
        _ if model == TimingModel::FirstRelease => early_overflow,
        // This dividend is still negative once negated, which DVN.50 sees; it leaves by DVE.10.
        _ if dividend == i64::from(i32::MIN) => 12,
        32768.. => early_overflow,
        // A first bit of 1 may yet give -32768, so a negative quotient is judged only at the end, in DVD.00. That
        // DIV.60 lets all of these pass is inferred, since its test is wired outside the ROM.
        -32768 => whole + 1,
        _ => whole + 3,
    }
}

/// Shifts a signed number of `width` bits by the signed low six bits of `count`, a microcycle for each place.
#[inline(always)]
fn shift<P: Path>(path: &mut P, value: i64, width: u32, count: u16) -> i64 {
    let left = (count << 10) as i16 >> 10;
    let places = u32::from(left.unsigned_abs());
    let (exact, carry) = if left > 0 {
        (value << places, value << places >> width & 1 != 0)
    } else {
        (value >> places, value << 1 >> places & 1 != 0)
    };
    let result = exact << (64 - width) >> (64 - width);
    path.set_flags(Flags::new(result < 0, result == 0, result != exact, carry));
    path.think_by_data(places);
    result
}
