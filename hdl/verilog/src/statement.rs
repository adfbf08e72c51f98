//! Runs a block's `update` symbolically: wires become expressions, registers keep their statements.

use crate::expression::Expr;
use crate::scope::{Leaf, Role, Scope};
use crate::tree::{split_literal, Node};
use rust_hdl_core::ast::{
    VerilogBlockOrConditional as Otherwise, VerilogCase, VerilogExpression as Source, VerilogOp,
    VerilogStatement as Statement,
};
use std::collections::BTreeMap;

/// What happens to registers on a clock edge.
pub enum Step {
    Load {
        register: String,
        target: String,
        value: String,
    },
    Branch {
        test: String,
        yes: Vec<Step>,
        no: Vec<Step>,
    },
    Choice {
        subject: String,
        /// Each with its label. The last is `default`.
        arms: Vec<(String, Vec<Step>)>,
    },
}

/// `None` marks a wire that some path leaves unassigned.
type Wires = BTreeMap<String, Option<Expr>>;

#[derive(Default)]
pub struct Logic {
    pub wires: Wires,
    /// Named intermediate values: Verilog-2001 can slice only a name.
    pub temporaries: Vec<Expr>,
    pub steps: Vec<Step>,
    /// Clock by register.
    pub clocks: BTreeMap<String, String>,
    /// From `comment!("module NAME")`.
    pub module_name: Option<String>,
    assignments: BTreeMap<String, usize>,
}

impl Logic {
    /// Gives `clock` to the registers, and to the children's inputs of that name, that the code has given none.
    pub fn clock_the_rest(&mut self, scope: &Scope, node: &Node) {
        for child in &node.children {
            let Some([leaf]) = scope
                .signals
                .get(&format!("{}$clock", child.name))
                .map(Vec::as_slice)
            else {
                continue;
            };
            if let Role::Clock(register) = &leaf.role {
                self.clocks
                    .entry(register.clone())
                    .or_insert("clock".into());
            } else if leaf.role == Role::Wire {
                self.wires
                    .entry(leaf.name.clone())
                    .or_insert(Some(Expr::name("clock", 1, None)));
            }
        }
    }
}

pub fn run(scope: &Scope, code: &[Statement]) -> Result<Logic, String> {
    // The first pass only counts assignments, so that the second knows which is a wire's last.
    let totals = Runner::new(scope, None).finish(code)?.assignments;
    Runner::new(scope, Some(totals)).finish(code)
}

struct Runner<'a> {
    scope: &'a Scope,
    totals: Option<BTreeMap<String, usize>>,
    loops: BTreeMap<String, u64>,
    logic: Logic,
}

type Steps = Result<Vec<Step>, String>;

impl<'a> Runner<'a> {
    fn new(scope: &'a Scope, totals: Option<BTreeMap<String, usize>>) -> Self {
        Runner {
            scope,
            totals,
            loops: BTreeMap::new(),
            logic: Logic::default(),
        }
    }

    fn finish(mut self, code: &[Statement]) -> Result<Logic, String> {
        self.logic.steps = self.block(code)?;
        Ok(self.logic)
    }

    fn block(&mut self, code: &[Statement]) -> Steps {
        let mut steps = Vec::new();
        for statement in code {
            steps.extend(self.statement(statement)?);
        }
        Ok(steps)
    }

    fn statement(&mut self, statement: &Statement) -> Steps {
        match statement {
            Statement::Assignment(target, value) => self.assignment(target, value),
            Statement::SliceAssignment {
                base,
                width,
                offset,
                replacement,
            } => {
                let leaf = self.field(base, *width, offset)?;
                let leaf = leaf.ok_or("only whole signals and struct fields can be assigned")?;
                let value = self.expression(replacement)?;
                Ok(self.assign(leaf, value)?.into_iter().collect())
            }
            Statement::If(branch) => {
                let test = self.expression(&branch.test)?;
                let otherwise = |this: &mut Self| match &branch.otherwise {
                    Otherwise::Block(block) => this.block(block),
                    Otherwise::Conditional(next) => this.statement(next),
                    Otherwise::None => Ok(Vec::new()),
                };
                self.branch(&test, &branch.then, &otherwise)
            }
            Statement::Match(choice) => {
                let subject = self.expression(&choice.test)?;
                self.arms(&subject, &choice.cases)
            }
            Statement::Loop(repeat) => {
                let mut steps = Vec::new();
                for index in repeat.from.as_usize()..repeat.to.as_usize() {
                    self.loops.insert(repeat.index.clone(), index as u64);
                    steps.extend(self.block(&repeat.block)?);
                }
                self.loops.remove(&repeat.index);
                Ok(steps)
            }
            Statement::Macro(block) => self.block(block),
            Statement::Comment(text) => {
                let quoted = text.split('"').nth(1).unwrap_or(text);
                if let Some(name) = quoted.strip_prefix("module ") {
                    self.logic.module_name = Some(name.to_owned());
                }
                Ok(Vec::new())
            }
            Statement::Link(_) => Err("use a struct signal in place of `link` or `join`".into()),
        }
    }

    /// Rust has checked that the arms are exhaustive, so the last one needs no test.
    fn arms(&mut self, subject: &Expr, arms: &[VerilogCase]) -> Steps {
        let Some((last, rest)) = arms.split_last() else {
            return Ok(Vec::new());
        };
        let mut tested: Vec<(Expr, &[Statement])> = Vec::new();
        for arm in rest {
            let pattern = match number(&arm.condition) {
                Some(value) => Expr::literal(value, None),
                None => self.expression(&Source::Signal(arm.condition.clone()))?,
            };
            if subject.value.is_some() && subject.value == pattern.value {
                return self.block(&arm.block);
            }
            if subject.value.is_none() && tested.iter().all(|(p, _)| p.value != pattern.value) {
                tested.push((pattern.fit(subject.bits())?, &arm.block));
            }
        }
        self.choice(subject, &tested, &last.block)
    }

    /// The patterns exclude each other, so no arm has to wait for the tests of those before it.
    fn choice(
        &mut self,
        subject: &Expr,
        tested: &[(Expr, &[Statement])],
        last: &[Statement],
    ) -> Steps {
        if tested.is_empty() {
            return self.block(last);
        }
        let before = self.logic.wires.clone();
        let (mut arms, mut outcomes) = (Vec::new(), Vec::new());
        for (pattern, code) in tested {
            arms.push((pattern.text.clone(), self.block(code)?));
            let test = Expr::binary(subject.clone(), &VerilogOp::Eq, pattern.clone())?;
            outcomes.push((
                test,
                std::mem::replace(&mut self.logic.wires, before.clone()),
            ));
        }
        arms.push(("default".into(), self.block(last)?));
        let otherwise = self.logic.wires.clone();
        for (test, mut taken) in outcomes.into_iter().rev() {
            for (name, value) in &otherwise {
                if taken.get(name) == Some(value) {
                    taken.insert(name.clone(), self.logic.wires[name].clone());
                }
            }
            self.merge(&test, taken);
        }
        let subject = subject.text.clone();
        Ok(vec![Step::Choice { subject, arms }])
    }

    /// Gives the wires the values in `taken` where `test` holds.
    fn merge(&mut self, test: &Expr, mut taken: Wires) {
        for (name, value) in &mut self.logic.wires {
            let both = taken.remove(name).flatten().zip(value.take());
            *value = both.map(|(yes, no)| Expr::select(test, yes, no));
        }
        self.logic
            .wires
            .extend(taken.into_keys().map(|k| (k, None)));
    }

    fn branch(&mut self, test: &Expr, yes: &[Statement], no: &dyn Fn(&mut Self) -> Steps) -> Steps {
        match test.value {
            Some(0) => return no(self),
            Some(_) => return self.block(yes),
            None => {}
        }
        let before = self.logic.wires.clone();
        let yes = self.block(yes)?;
        let taken = std::mem::replace(&mut self.logic.wires, before);
        let no = no(self)?;
        self.merge(test, taken);
        let test = test.text.clone();
        Ok(vec![Step::Branch { test, yes, no }])
    }

    fn assignment(&mut self, target: &Source, value: &Source) -> Steps {
        let Source::Signal(path) = target else {
            return Err("only signals can be assigned".into());
        };
        let targets = self.lookup(path)?;
        let values = match (targets, value) {
            ([_], _) => vec![self.expression(value)?],
            (_, Source::Signal(from)) => {
                let fields = self.lookup(from)?.iter();
                fields.map(|f| self.read(f)).collect::<Result<_, _>>()?
            }
            _ => return Err(format!("assign `{path}` from a signal, or field by field")),
        };
        if values.len() != targets.len() {
            return Err(format!("`{path}` is assigned a value of another type"));
        }
        let mut steps = Vec::new();
        for (leaf, value) in targets.iter().zip(values) {
            steps.extend(self.assign(leaf, value)?);
        }
        Ok(steps)
    }

    fn assign(&mut self, leaf: &Leaf, value: Expr) -> Result<Option<Step>, String> {
        let value = value.fit(leaf.width)?;
        match &leaf.role {
            Role::Wire => {
                *self.logic.assignments.entry(leaf.name.clone()).or_default() += 1;
                self.logic.wires.insert(leaf.name.clone(), Some(value));
            }
            Role::Next(register) => {
                // A register holds by default, so `dff_setup!`'s first assignment says nothing.
                let first = self
                    .logic
                    .assignments
                    .insert(leaf.name.clone(), 1)
                    .is_none();
                return Ok((!first || value.text != leaf.name).then(|| Step::Load {
                    register: register.clone(),
                    target: leaf.name.clone(),
                    value: value.text,
                }));
            }
            Role::Clock(register) => {
                self.logic.clocks.insert(register.clone(), value.text);
            }
            Role::Fixed(_) => {}
            _ => return Err(format!("`{}` is an input, but is assigned", leaf.name)),
        }
        Ok(None)
    }

    fn lookup(&self, path: &str) -> Result<&'a [Leaf], String> {
        let mut path = path.replace('\n', "").trim_end_matches("$next").to_owned();
        while let Some((head, rest)) = path.split_once('[') {
            let (index, tail) = rest.split_once(']').unwrap_or((rest, ""));
            let term = |term: &str| number(term).or_else(|| self.loops.get(term).copied());
            let known: Option<u64> = index.split('+').map(term).sum();
            let index = known.ok_or(format!("index `{index}` is no literal or loop variable"))?;
            let element = self
                .scope
                .rows
                .get(head)
                .and_then(|row| row.get(index as usize));
            path = format!(
                "{head}${}{tail}",
                element.cloned().unwrap_or(index.to_string())
            );
        }
        let found = self.scope.signals.get(&path).map(Vec::as_slice);
        found.ok_or(format!("`{path}` is not a signal, a `Constant` or a state"))
    }

    /// rust-hdl writes a struct's field as a slice.
    fn field(
        &mut self,
        of: &Source,
        width: usize,
        at: &Source,
    ) -> Result<Option<&'a Leaf>, String> {
        let Source::Signal(path) = of else {
            return Ok(None);
        };
        let at = self.expression(at)?.value;
        let mut fields = self.lookup(path)?.iter();
        Ok(fields.find(|f| f.width == width && Some(f.offset as u64) == at))
    }

    fn read(&mut self, leaf: &Leaf) -> Result<Expr, String> {
        let name = Expr::name(&leaf.name, leaf.width, None);
        match (&leaf.role, &self.totals) {
            (Role::Fixed(value), _) => Ok(Expr::literal(*value, Some(leaf.width))),
            (Role::Constant(digits), _) => {
                let value = u64::from_str_radix(digits, 16).ok();
                let value = value.filter(|_| leaf.width <= 64);
                Ok(Expr::name(&leaf.name, leaf.width, value))
            }
            (Role::Wire, Some(all))
                if all.get(&leaf.name) != self.logic.assignments.get(&leaf.name) =>
            {
                let so_far = self.logic.wires.get(&leaf.name).cloned().flatten();
                let so_far =
                    so_far.ok_or(format!("`{}` is read before it is written", leaf.name))?;
                // Kept opaque, so that both passes take the same branches.
                Ok(self.temporary(so_far))
            }
            (Role::Next(_) | Role::Clock(_), _) => Err(format!("read `{}` by its `q`", leaf.name)),
            _ => Ok(name),
        }
    }

    fn temporary(&mut self, value: Expr) -> Expr {
        let all = &mut self.logic.temporaries;
        let index = all.iter().position(|t| *t == value).unwrap_or_else(|| {
            all.push(value.clone());
            all.len() - 1
        });
        Expr::name(&format!("t{index}"), value.bits(), None)
    }

    fn slice(&mut self, mut whole: Expr, width: usize, offset: &Expr) -> Result<Expr, String> {
        let constant = whole.value.is_some() && offset.value.is_some();
        if !whole.is_name() && !constant {
            whole = self.temporary(whole);
        }
        whole.slice(width, offset)
    }

    fn expression(&mut self, source: &Source) -> Result<Expr, String> {
        match source {
            Source::Signal(path) => match self.loops.get(path) {
                Some(index) => Ok(Expr::literal(*index, None)),
                None => match self.lookup(path)? {
                    [leaf] => self.read(leaf),
                    _ => Err(format!("use the struct `{path}` field by field")),
                },
            },
            Source::Literal(literal) => {
                let (width, digits) = split_literal(literal);
                let value = u64::from_str_radix(&digits, 16).map_err(|e| e.to_string())?;
                Ok(Expr::literal(value, (width == 1).then_some(1)))
            }
            Source::Paren(inner) => self.expression(inner),
            Source::Unary(op, arg) => Ok(Expr::unary(op, self.expression(arg)?)),
            Source::Binary(l, op, r) => Expr::binary(self.expression(l)?, op, self.expression(r)?),
            Source::Cast(arg, width) => match self.expression(arg)? {
                arg if arg.value.is_some() || arg.bits() <= *width => Ok(arg.widen(*width)),
                arg => self.slice(arg, *width, &Expr::literal(0, None)),
            },
            Source::Index(whole, at) => {
                self.expression(&Source::Slice(whole.clone(), 1, at.clone()))
            }
            Source::Slice(whole, width, at) => match self.field(whole, *width, at)? {
                Some(leaf) => self.read(leaf),
                None => {
                    let (whole, at) = (self.expression(whole)?, self.expression(at)?);
                    self.slice(whole, *width, &at)
                }
            },
            Source::Signed(_) | Source::Unsigned(_) | Source::IndexReplace(..) => {
                Err("`Signed` and `replace_bit` are not supported; use `Bits` and masks".into())
            }
        }
    }
}

fn number(text: &str) -> Option<u64> {
    let digits = text.replace('_', "");
    match digits.split_at_checked(2) {
        Some(("0x", hex)) => u64::from_str_radix(hex, 16).ok(),
        Some(("0b", binary)) => u64::from_str_radix(binary, 2).ok(),
        _ => digits.parse().ok(),
    }
}
