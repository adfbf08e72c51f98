//! Verilog expressions that know their width.
//!
//! Operands of one operator always have equal widths, so Verilog never widens them by context
//! and every result wraps exactly as `Bits<N>` does.

use rust_hdl_core::ast::{VerilogOp as Op, VerilogOpUnary as UnaryOp};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Form {
    /// Can be sliced.
    Name,
    /// Needs no brackets.
    Term,
    Compound,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Expr {
    pub text: String,
    /// `None` for an integer literal, which takes the width of what it meets.
    pub width: Option<usize>,
    pub value: Option<u64>,
    form: Form,
}

fn mask(width: usize) -> u64 {
    u64::MAX >> (64 - width.clamp(1, 64))
}

impl Expr {
    pub fn name(name: &str, width: usize, value: Option<u64>) -> Expr {
        Expr {
            text: name.to_owned(),
            width: Some(width),
            value,
            form: Form::Name,
        }
    }

    pub fn literal(value: u64, width: Option<usize>) -> Expr {
        let value = width.map_or(value, |w| value & mask(w));
        let text = match width {
            None => value.to_string(),
            Some(1) => format!("1'b{value}"),
            Some(w) if value < 10 => format!("{w}'d{value}"),
            Some(w) => format!("{w}'h{value:x}"),
        };
        Expr {
            text,
            width,
            value: Some(value),
            form: Form::Term,
        }
    }

    fn computed(text: String, width: usize, form: Form) -> Expr {
        Expr {
            text,
            width: Some(width),
            value: None,
            form,
        }
    }

    pub fn is_name(&self) -> bool {
        self.form == Form::Name
    }

    pub fn bits(&self) -> usize {
        self.width.unwrap_or(64)
    }

    fn bracketed(&self) -> String {
        match self.form {
            Form::Compound => format!("({})", self.text),
            _ => self.text.clone(),
        }
    }

    /// This expression as `width` bits, which must lose nothing.
    pub fn fit(self, width: usize) -> Result<Expr, String> {
        match (self.width, self.value) {
            (Some(own), _) if own == width => Ok(self),
            (None, Some(value)) if value <= mask(width) => Ok(Expr::literal(value, Some(width))),
            _ => Err(format!("`{}` is not {width} bits wide", self.text)),
        }
    }

    pub fn widen(self, width: usize) -> Expr {
        match self.value {
            _ if self.width == Some(width) => self,
            Some(value) => Expr::literal(value, Some(width)),
            None => {
                let text = format!("{{{}'d0, {}}}", width - self.bits(), self.text);
                Expr::computed(text, width, Form::Term)
            }
        }
    }

    /// `width` bits from `offset` up. Unless it is constant, `self` must be a name.
    pub fn slice(self, width: usize, offset: &Expr) -> Result<Expr, String> {
        let range = match (self.value, offset.value.map(|at| at as usize)) {
            (_, Some(at)) if at + width > self.bits() => {
                return Err(format!("`{}` has no bit {}", self.text, at + width - 1))
            }
            (_, Some(0)) if self.width == Some(width) => return Ok(self),
            (Some(value), Some(at)) => return Ok(Expr::literal(value >> at, Some(width))),
            (_, Some(at)) if width == 1 => at.to_string(),
            (_, Some(at)) => format!("{}:{at}", at + width - 1),
            (_, None) if width == 1 => offset.text.clone(),
            (_, None) => format!("{} +: {width}", offset.bracketed()),
        };
        let text = format!("{}[{range}]", self.text);
        Ok(Expr::computed(text, width, Form::Term))
    }

    pub fn select(test: &Expr, yes: Expr, no: Expr) -> Expr {
        if yes == no {
            return yes;
        }
        // A chain of alternatives reads best without brackets.
        let text = format!("{} ? {} : {}", test.bracketed(), yes.bracketed(), no.text);
        Expr::computed(text, yes.bits(), Form::Compound)
    }

    pub fn unary(op: &UnaryOp, arg: Expr) -> Expr {
        let all = mask(arg.bits());
        let (symbol, width, value) = match op {
            UnaryOp::Not => ("~", arg.bits(), arg.value.map(|v| !v)),
            UnaryOp::Neg => ("-", arg.bits(), arg.value.map(u64::wrapping_neg)),
            _ if arg.width == Some(1) => return arg,
            UnaryOp::All => ("&", 1, arg.value.map(|v| u64::from(v == all))),
            UnaryOp::Any => ("|", 1, arg.value.map(|v| u64::from(v != 0))),
            UnaryOp::Xor => ("^", 1, arg.value.map(|v| u64::from(v.count_ones() & 1))),
        };
        match value {
            Some(value) if width <= 64 => Expr::literal(value, Some(width)),
            _ => Expr::computed(
                format!("{symbol}{}", arg.bracketed()),
                width,
                Form::Compound,
            ),
        }
    }

    pub fn binary(left: Expr, op: &Op, right: Expr) -> Result<Expr, String> {
        let (left, right) = match (op, left.width, right.width) {
            (Op::Shl | Op::Shr, None, Some(w)) => (left.fit(w)?, right),
            (Op::Shl | Op::Shr, ..) | (_, None, None) => (left, right),
            (Op::Mul, Some(l), Some(r)) => (left.widen(l + r), right.widen(l + r)),
            (Op::Add, Some(w), Some(1)) => (left, right.widen(w)),
            (_, Some(w), _) => (left, right.fit(w)?),
            (_, None, Some(w)) => (left.fit(w)?, right),
        };
        let (l, r) = (left.value.unwrap_or(0), right.value.unwrap_or(0));
        let shift = u32::try_from(r).unwrap_or(u32::MAX);
        let same = left.width;
        let (symbol, width, value) = match op {
            Op::Add => ("+", same, l.wrapping_add(r)),
            Op::Sub => ("-", same, l.wrapping_sub(r)),
            Op::Mul => ("*", same, l.wrapping_mul(r)),
            Op::BitAnd | Op::LogicalAnd => ("&", same, l & r),
            Op::BitOr | Op::LogicalOr => ("|", same, l | r),
            Op::BitXor => ("^", same, l ^ r),
            Op::Shl => ("<<", same, l.checked_shl(shift).unwrap_or(0)),
            Op::Shr => (">>", same, l.checked_shr(shift).unwrap_or(0)),
            Op::Eq => ("==", Some(1), u64::from(l == r)),
            Op::Ne => ("!=", Some(1), u64::from(l != r)),
            Op::Lt => ("<", Some(1), u64::from(l < r)),
            Op::Le => ("<=", Some(1), u64::from(l <= r)),
            Op::Gt => (">", Some(1), u64::from(l > r)),
            Op::Ge => (">=", Some(1), u64::from(l >= r)),
        };
        let full = Some(mask(left.bits()));
        Ok(match (symbol, left.value, right.value) {
            (_, Some(_), Some(_)) if left.bits() <= 64 => Expr::literal(value, width),
            ("&", Some(0), _) | ("&", _, Some(0)) => Expr::literal(0, width),
            ("|" | "^" | "+" | "-" | "<<" | ">>", _, Some(0)) => left,
            ("|" | "^" | "+", Some(0), _) => right,
            ("&", _, all) if all == full && left.bits() <= 64 => left,
            ("&", all, _) if all == full && left.bits() <= 64 => right,
            _ => {
                let text = format!("{} {symbol} {}", left.bracketed(), right.bracketed());
                Expr::computed(text, width.unwrap_or(64), Form::Compound)
            }
        })
    }
}
