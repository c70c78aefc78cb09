//! `$`, the text of any value.
//!
//! At run time a value does not know its type, so each array, struct and enum type that is shown gets a
//! function. That takes the text so far and a value, and gives the text with the value's added.
//!
//! To see where a cycle closes, an object is marked for as long as it is being shown. An array has a
//! spare word for that. A struct has none, but only a field that holds an address can lead back to it,
//! and the lowest bit of an address is free.

use dana_ir::array_layout::SPARE;
use dana_ir::core::{self, Comparison, Desugared, Parameter};
use dana_ir::hana::{self, Base};
use dana_ir::scalar::{BinaryOp, Relation, Type};
use dana_ir::stage::Has;
use dana_ir::{Loc, Name, Routine};

use super::context::{Desugar, Expr, Operand, Stmt, call_of, is_null};
use super::layout::{element, length};
use super::objects::widen;

impl Desugar {
    pub fn text_of(&mut self, Operand { value, ty, may_be_null }: Operand, loc: Loc) -> Expr {
        let unless_null = match ty {
            hana::Type::INT => return Expr::library(Routine::WideFromInt, vec![widen(value)], loc),
            hana::Type::REAL => return Expr::library(Routine::WideFromReal, vec![value], loc),
            hana::Type::CHAR => return Expr::library(Routine::WideFromCode, vec![value], loc),
            hana::Type::NULL => return self.string("null"),
            hana::Type::BOOLEAN => {
                let (yes, no) = (self.string("true"), self.string("false"));
                return self.temporaries.choose(
                    Comparison::nonzero(Type::I8, value),
                    Type::ADDRESS,
                    yes,
                    no,
                    loc,
                );
            }
            hana::Type::STRING if !may_be_null => return value,
            hana::Type::STRING => value.clone(),
            hana::Type::STREAM => self.string("<stream>"),
            hana::Type::THREAD => self.string("<thread>"),
            _ => {
                return Expr::Call(call_of(
                    self.shower(ty, loc),
                    vec![self.string(""), value],
                    loc,
                ));
            }
        };
        let null = self.string("null");
        self.temporaries.choose(is_null(value), Type::ADDRESS, null, unless_null, loc)
    }

    /// The name of the function for this type.
    fn shower(&mut self, ty: hana::Type, loc: Loc) -> Name {
        let purpose = || format!("show.{}", ty.name().map_or("array", Name::short));
        self.shown.entry(ty).or_insert_with(|| (self.temporaries.fresh(&purpose()), loc)).0
    }

    /// Making one function may call for more.
    pub fn show_functions(&mut self) -> Vec<core::Function<Desugared>> {
        let mut functions = Vec::new();
        while let Some((&ty, &(name, loc))) = self.shown.get_index(functions.len()) {
            let (text, value) = (Name::new("text"), Name::new("value"));
            let parameters = vec![
                Parameter { name: text, ty: Type::ADDRESS },
                Parameter { name: value, ty: self.scalar(ty) },
            ];
            let body = Show { desugar: self, text, value: Expr::Var(value), loc }.body(ty);
            functions.push(core::Function::new(name, parameters, Some(Type::ADDRESS), body, loc));
        }
        functions
    }
}

/// The making of one such function.
struct Show<'a> {
    desugar: &'a mut Desugar,
    text: Name,
    value: Expr,
    loc: Loc,
}

impl Show<'_> {
    fn body(&mut self, ty: hana::Type) -> core::Block<Desugared> {
        let shown = match ty.element() {
            _ if !self.desugar.declared.is_reference(ty) => self.literal(ty),
            Some(item) => {
                let mark = self.leads_to_struct(item).then_some(SPARE as i64);
                self.object(mark, |this| this.elements(item))
            }
            None => {
                let (fields, layout) =
                    (self.desugar.declared.fields(ty).unwrap_or_default(), self.desugar.layout(ty));
                let mark = fields
                    .values()
                    .find(|it| self.leads_to_struct(it.ty))
                    .map(|it| layout.offsets[&it.name]);
                self.object(mark, |this| this.fields(ty, mark))
            }
        };
        [shown, Stmt::Return { value: Some(Expr::Var(self.text)), loc: self.loc }]
            .into_iter()
            .collect()
    }

    /// Every cycle has a struct in it.
    fn leads_to_struct(&self, ty: hana::Type) -> bool {
        matches!(ty.base, Base::Named(name) if self.desugar.declared.structs.contains_key(&name))
    }

    fn literal(&mut self, ty: hana::Type) -> Stmt {
        let literals = self.desugar.declared.literals(ty).unwrap_or_default();
        let arms = (0..).zip(literals.iter()).map(|(number, literal)| {
            self.arm(
                Comparison::new(Relation::Equal, Type::I32, self.value.clone(), Expr::Int(number)),
                literal.stem(),
            )
        });
        Stmt::If(Has, core::If { arms: arms.collect(), otherwise: None })
    }

    /// `mark` is the offset of the byte whose lowest bit marks the object, if it can be on a cycle.
    fn object(&mut self, mark: Option<i64>, contents: impl FnOnce(&mut Self) -> Vec<Stmt>) -> Stmt {
        let mut arms = vec![self.arm(is_null(self.value.clone()), "null")];
        let mut body = contents(self);
        if let Some(address) = mark.map(|offset| self.value.clone().offset(offset)) {
            let with_one = |op| {
                Expr::binary(op, Type::I8, Expr::load(Type::I8, address.clone()), Expr::Int(1))
            };
            arms.push(self.arm(Comparison::nonzero(Type::I8, with_one(BinaryOp::And)), "..."));
            let flip = Stmt::Store {
                ty: Type::I8,
                address: address.clone(),
                value: with_one(BinaryOp::Xor),
                loc: self.loc,
            };
            body = [vec![flip.clone()], body, vec![flip]].concat();
        }
        Stmt::If(Has, core::If { arms, otherwise: Some(body.into_iter().collect()) })
    }

    fn elements(&mut self, item: hana::Type) -> Vec<Stmt> {
        let (text, array, loc, open) =
            (self.text, self.value.clone(), self.loc, self.add_words("["));
        let each = |desugar: &mut Desugar, index: Expr| {
            let (ty, mut this) =
                (desugar.scalar(item), Show { desugar, text, value: array.clone(), loc });
            let comma = Stmt::when(
                Comparison::nonzero(Type::I32, index.clone()),
                this.add_words(", "),
                None,
                loc,
            );
            vec![comma, this.add_value(Expr::load(ty, element(ty, array.clone(), index)), item)]
        };
        let all = self.desugar.count(Name::new("loop"), length(array.clone()), each, loc);
        vec![open, all, self.add_words("]")]
    }

    fn fields(&mut self, ty: hana::Type, mark: Option<i64>) -> Vec<Stmt> {
        let (fields, layout) =
            (self.desugar.declared.fields(ty).unwrap_or_default(), self.desugar.layout(ty));
        let mut steps = vec![self.add_words(&format!("{ty}{{"))];
        for (index, field) in fields.values().enumerate() {
            let offset = layout.offsets[&field.name];
            let mut value =
                Expr::load(self.desugar.scalar(field.ty), self.value.clone().offset(offset));
            if mark == Some(offset) {
                value = Expr::binary(BinaryOp::And, Type::ADDRESS, value, Expr::Int(!1));
            }
            steps.extend((index > 0).then(|| self.add_words(", ")));
            steps.push(self.add_value(value, field.ty));
        }
        steps.push(self.add_words("}"));
        steps
    }

    fn arm(&mut self, holds: Comparison<Desugared>, words: &str) -> core::Arm<Desugared> {
        core::Arm {
            condition: holds.into(),
            body: [self.add_words(words)].into_iter().collect(),
            loc: self.loc,
        }
    }

    fn add_value(&mut self, value: Expr, ty: hana::Type) -> Stmt {
        let (mut steps, loc) = (Vec::new(), self.loc);
        if ty.dimensions > 0 || ty.name().is_some() {
            let longer =
                call_of(self.desugar.shower(ty, loc), vec![Expr::Var(self.text), value], loc);
            return Stmt::Set { name: self.text, value: Expr::Call(longer), loc };
        }
        let value =
            self.desugar.temporaries.hold("part", self.desugar.scalar(ty), value, &mut steps, loc);
        let text = self.desugar.text_of(Operand { value, ty, may_be_null: true }, loc);
        steps.push(self.add(text));
        Stmt::block(steps)
    }

    fn add_words(&mut self, words: &str) -> Stmt {
        let words = self.desugar.string(words);
        self.add(words)
    }

    fn add(&self, more: Expr) -> Stmt {
        let longer = Expr::library(Routine::WideAppend, vec![Expr::Var(self.text), more], self.loc);
        Stmt::Set { name: self.text, value: longer, loc: self.loc }
    }
}
