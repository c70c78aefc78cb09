//! The functions that `$` calls for arrays, structs and enums, one for each type.
//!
//! Each takes the text so far and a value, and gives the text with the value's added.
//!
//! To see where a cycle closes, an object is marked for as long as it is being shown. An array has
//! a spare word for that. A struct has none, but only a field that holds an address can lead back
//! to it, and the lowest bit of an address is free.

use dana_ir::array_layout::SPARE;
use dana_ir::core::{self, Comparison, Desugared, Parameter};
use dana_ir::hana::{self, Base};
use dana_ir::scalar::{BinaryOp, Relation, Type};
use dana_ir::stage::Has;
use dana_ir::{Loc, Name, Routine};

use super::context::{Desugar, Expr, ShowFunction, Stmt, is_null};
use super::layout::{element, length};
use super::operands::Operand;
use crate::front::shared::control::direct_call;

impl Desugar {
    /// Making one function may call for more.
    pub fn show_functions(&mut self) -> Vec<core::Function<Desugared>> {
        let mut functions = Vec::new();
        while let Some((&ty, &function)) = self.shown.get_index(functions.len()) {
            let ShowFunction { name, first_use: loc } = function;
            let text = Name::new("text");
            let value = Name::new("value");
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
        let shown = if !self.desugar.declared.is_reference(ty) {
            self.enumeration(ty)
        } else if let Some(item) = ty.element() {
            self.array(item)
        } else {
            self.structure(ty)
        };
        let finish = Stmt::Return { value: Some(Expr::Var(self.text)), loc: self.loc };
        [shown, finish].into_iter().collect()
    }

    fn enumeration(&mut self, ty: hana::Type) -> Stmt {
        let literals = self.desugar.declared.literals(ty).unwrap_or_default();
        let mut arms = Vec::new();
        for (number, literal) in (0..).zip(literals.iter()) {
            let is_this =
                Comparison::new(Relation::Equal, Type::I32, self.value.clone(), Expr::Int(number));
            arms.push(self.arm(is_this, literal.stem()));
        }
        Stmt::If(Has, core::If { arms, otherwise: None })
    }

    fn array(&mut self, item: hana::Type) -> Stmt {
        let mark = if self.leads_to_struct(item) { Some(SPARE as i64) } else { None };
        self.object(mark, |this| this.elements(item))
    }

    fn structure(&mut self, ty: hana::Type) -> Stmt {
        let fields = self.desugar.declared.fields(ty).unwrap_or_default();
        let layout = self.desugar.layout(ty);
        let marked_field = fields.values().find(|field| self.leads_to_struct(field.ty));
        let mark = marked_field.map(|field| layout.offsets[&field.name]);
        self.object(mark, |this| this.fields(ty, mark))
    }

    /// Every cycle has a struct in it.
    fn leads_to_struct(&self, ty: hana::Type) -> bool {
        matches!(ty.base, Base::Named(name) if self.desugar.declared.structs.contains_key(&name))
    }

    /// `mark` is the offset of the byte whose lowest bit marks the object, if it can be on a cycle.
    fn object(&mut self, mark: Option<i64>, contents: impl FnOnce(&mut Self) -> Vec<Stmt>) -> Stmt {
        let mut arms = vec![self.arm(is_null(self.value.clone()), "null")];
        let mut body = contents(self);
        if let Some(offset) = mark {
            let address = self.value.clone().offset(offset);
            let byte = Expr::load(Type::I8, address.clone());
            let bit = Expr::binary(BinaryOp::And, Type::I8, byte.clone(), Expr::Int(1));
            arms.push(self.arm(Comparison::nonzero(Type::I8, bit), "..."));
            let flipped = Expr::binary(BinaryOp::Xor, Type::I8, byte, Expr::Int(1));
            let flip = Stmt::Store { ty: Type::I8, address, value: flipped, loc: self.loc };
            body.insert(0, flip.clone());
            body.push(flip);
        }
        Stmt::If(Has, core::If { arms, otherwise: Some(body.into_iter().collect()) })
    }

    fn elements(&mut self, item: hana::Type) -> Vec<Stmt> {
        let Show { text, loc, .. } = *self;
        let array = self.value.clone();
        let open = self.add_words("[");
        let each = |desugar: &mut Desugar, index: Expr| {
            let ty = desugar.scalar(item);
            let mut this = Show { desugar, text, value: array.clone(), loc };
            let is_not_first = Comparison::nonzero(Type::I32, index.clone());
            let comma = Stmt::when(is_not_first, this.add_words(", "), None, loc);
            vec![comma, this.add_value(Expr::load(ty, element(ty, array.clone(), index)), item)]
        };
        let all = self.desugar.count(Name::new("loop"), length(array.clone()), each, loc);
        vec![open, all, self.add_words("]")]
    }

    fn fields(&mut self, ty: hana::Type, mark: Option<i64>) -> Vec<Stmt> {
        let fields = self.desugar.declared.fields(ty).unwrap_or_default();
        let layout = self.desugar.layout(ty);
        let mut steps = vec![self.add_words(&format!("{ty}{{"))];
        for (index, field) in fields.values().enumerate() {
            let offset = layout.offsets[&field.name];
            let mut value =
                Expr::load(self.desugar.scalar(field.ty), self.value.clone().offset(offset));
            if mark == Some(offset) {
                value = Expr::binary(BinaryOp::And, Type::ADDRESS, value, Expr::Int(!1));
            }
            if index > 0 {
                steps.push(self.add_words(", "));
            }
            steps.push(self.add_value(value, field.ty));
        }
        steps.push(self.add_words("}"));
        steps
    }

    fn arm(&mut self, holds: Comparison<Desugared>, words: &str) -> core::Arm<Desugared> {
        let body = core::Block { statements: vec![self.add_words(words)] };
        core::Arm { condition: holds.into(), body, loc: self.loc }
    }

    fn add_value(&mut self, value: Expr, ty: hana::Type) -> Stmt {
        let loc = self.loc;
        if ty.dimensions > 0 || ty.name().is_some() {
            let function = self.desugar.show_function(ty, loc);
            let longer = direct_call(function, vec![Expr::Var(self.text), value], loc);
            return Stmt::Set { name: self.text, value: Expr::Call(longer), loc };
        }
        let mut steps = Vec::new();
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
