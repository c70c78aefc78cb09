//! Arithmetic and comparisons, on operands of any type.

use core::cmp::Ordering::{self, Equal, Greater, Less};

use super::layout::{Boxed, STRING_TAG};
use super::values::Value;
use crate::fault::Fault;
use crate::library::Library;
use crate::machine::Machine;

impl<M: Machine> Library<M> {
    /// Adds two numbers, or joins two strings, two arrays or two tuples.
    pub fn dynamic_add(&mut self, left: u64, right: u64) -> Result<u64, Fault> {
        match (self.decode(left), self.decode(right)) {
            (Value::String(left), Value::String(right)) => {
                Ok(self.text_join(left, right)? | STRING_TAG)
            }
            (Value::Array(left), Value::Array(right)) => self.join_arrays(left, right),
            (Value::Tuple(left), Value::Tuple(right)) => self.join_tuples(left, right),
            _ => self.arithmetic("+", [left, right], |a, b| exact(a.checked_add(b)), |a, b| a + b),
        }
    }

    pub fn dynamic_subtract(&mut self, left: u64, right: u64) -> Result<u64, Fault> {
        self.arithmetic("-", [left, right], |a, b| exact(a.checked_sub(b)), |a, b| a - b)
    }

    pub fn dynamic_multiply(&mut self, left: u64, right: u64) -> Result<u64, Fault> {
        self.arithmetic("*", [left, right], |a, b| exact(a.checked_mul(b)), |a, b| a * b)
    }

    /// The quotient of two integers is rounded down.
    pub fn dynamic_divide(&mut self, left: u64, right: u64) -> Result<u64, Fault> {
        self.arithmetic("/", [left, right], divide_down, |a, b| a / b)
    }

    pub fn dynamic_negate(&mut self, operand: u64) -> Result<u64, Fault> {
        match self.decode(operand) {
            Value::Integer(integer) => self.dynamic_from_integer(exact(integer.checked_neg())?),
            Value::Real(real) => self.boxed(Boxed::Real, (-real).to_bits()),
            found => Err(self.wrong_type("the sign `-` takes a number", found)),
        }
    }

    /// The operand itself, provided that it is a number.
    pub fn dynamic_plus(&mut self, operand: u64) -> Result<u64, Fault> {
        match self.decode(operand) {
            Value::Integer(_) | Value::Real(_) => Ok(operand),
            found => Err(self.wrong_type("the sign `+` takes a number", found)),
        }
    }

    /// One if the relation holds and zero if not, like the five that follow. All take only numbers.
    pub fn dynamic_less(&mut self, left: u64, right: u64) -> Result<u8, Fault> {
        Ok(matches!(self.order("<", left, right)?, Some(Less)).into())
    }

    pub fn dynamic_less_or_equal(&mut self, left: u64, right: u64) -> Result<u8, Fault> {
        Ok(matches!(self.order("<=", left, right)?, Some(Less | Equal)).into())
    }

    pub fn dynamic_greater(&mut self, left: u64, right: u64) -> Result<u8, Fault> {
        Ok(matches!(self.order(">", left, right)?, Some(Greater)).into())
    }

    pub fn dynamic_greater_or_equal(&mut self, left: u64, right: u64) -> Result<u8, Fault> {
        Ok(matches!(self.order(">=", left, right)?, Some(Greater | Equal)).into())
    }

    pub fn dynamic_equal(&mut self, left: u64, right: u64) -> Result<u8, Fault> {
        Ok((self.order("=", left, right)? == Some(Equal)).into())
    }

    pub fn dynamic_not_equal(&mut self, left: u64, right: u64) -> Result<u8, Fault> {
        Ok((self.order("/=", left, right)? != Some(Equal)).into())
    }

    /// Two integers give an integer. If either operand is a real, so is the result.
    fn arithmetic(
        &mut self,
        operator: &str,
        [left, right]: [u64; 2],
        on_integers: impl Fn(i64, i64) -> Result<i64, Fault>,
        on_reals: impl Fn(f64, f64) -> f64,
    ) -> Result<u64, Fault> {
        let real = match (self.decode(left), self.decode(right)) {
            (Value::Integer(a), Value::Integer(b)) => {
                return self.dynamic_from_integer(on_integers(a, b)?);
            }
            (Value::Integer(a), Value::Real(b)) => on_reals(a as f64, b),
            (Value::Real(a), Value::Integer(b)) => on_reals(a, b as f64),
            (Value::Real(a), Value::Real(b)) => on_reals(a, b),
            (left, right) => return Err(self.wrong_operands(operator, left, right, "")),
        };
        self.boxed(Boxed::Real, real.to_bits())
    }

    /// A NaN is in no order with anything.
    fn order(&mut self, operator: &str, left: u64, right: u64) -> Result<Option<Ordering>, Fault> {
        Ok(match (self.decode(left), self.decode(right)) {
            (Value::Integer(a), Value::Integer(b)) => Some(a.cmp(&b)),
            (Value::Integer(a), Value::Real(b)) => order_exactly(a, b),
            (Value::Real(a), Value::Integer(b)) => order_exactly(b, a).map(Ordering::reverse),
            (Value::Real(a), Value::Real(b)) => a.partial_cmp(&b),
            (a, b) => {
                return Err(self.wrong_operands(operator, a, b, ": only numbers can be compared"));
            }
        })
    }

    #[cold]
    fn wrong_operands(&mut self, operator: &str, left: Value, right: Value, why: &str) -> Fault {
        self.explain(
            Fault::WrongType,
            format_args!("`{operator}` cannot take {left} and {right}{why}"),
        )
    }
}

fn exact(result: Option<i64>) -> Result<i64, Fault> {
    result.ok_or(Fault::Overflow)
}

/// The machine rounds toward zero, which is one too high for a negative quotient with a remainder.
fn divide_down(dividend: i64, divisor: i64) -> Result<i64, Fault> {
    if divisor == 0 {
        return Err(Fault::ZeroDivisor);
    }
    let quotient = exact(dividend.checked_div(divisor))?;
    Ok(quotient - i64::from(dividend % divisor != 0 && (dividend < 0) != (divisor < 0)))
}

/// Past 2^53 an integer may round to a real that it differs from, so a tie is settled among
/// integers.
fn order_exactly(integer: i64, real: f64) -> Option<Ordering> {
    // The largest integers round to 2^63, which is above them all.
    let tie = || if real < i64::MAX as f64 { integer.cmp(&(real as i64)) } else { Ordering::Less };
    Some((integer as f64).partial_cmp(&real)?.then_with(tie))
}
