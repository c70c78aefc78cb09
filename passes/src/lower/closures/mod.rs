//! Lifts nested functions to the top level: static links where frames last, heap closures where not.
//!
//! A machine has no functions inside functions. A shared variable moves into its owner's *frame*, and
//! an inner function takes one more argument: its *static link*, the address of the frame of the
//! function around it. To get further out it hops `up`, through the links that those frames hold.
//!
//! ```text
//! function main() shares(total) {     function main() frame {
//!   var total: i32 = 0                  0: total[4]
//!   function add(n: i32) {            } {
//!     set total = n                     store i32 (field main total (frame)) = 0
//!   }                                   (call add (frame) 2)
//!   (call add 2)                      }
//! }                                   function add(link: i64, n: i32) {
//!                                       store i32 (field main total link) = n
//!                                     }
//! ```
//!
//! A function that `escapes` cannot count on those frames. It gets copies of the variables that it
//! `keeps`: from its closure, a heap object that starts with the address of its code, or as extra
//! arguments when it is called by name. To the functions inside it, those copies are its own variables.
//!
//! ```text
//! function add(n: i64) keeps(step: i64)     function add(closure: i64, n: i64) {
//!                                             var step: i64 = (load i64 (+ i64 closure 8))
//! (call closure:f 2)                        (call *(load i64 f) f 2)
//! ```

mod heap;
mod layout;

use dana_ir::core::*;
use dana_ir::scalar::Type;
use dana_ir::stage::{Lower, Note};
use dana_ir::{IndexMap, Name};

use self::heap::Heap;
use self::layout::{Layout, Shared, layouts};

pub fn closures(program: Program<Boxed>) -> Program<Flat> {
    let (layouts, mut fresh) = layouts(&program);
    let (link, heap) = (fresh.plain("link"), Heap::new(&layouts, fresh));
    let mut pass = Closures { layouts: &layouts, link, heap, nest: Vec::new(), lifted: Vec::new() };
    program.functions.into_iter().for_each(|function| pass.lift(function));
    Program { entry: program.entry, globals: program.globals, functions: pass.lifted }
}

struct Closures<'a> {
    layouts: &'a IndexMap<Name, Layout>,
    /// What the link parameter is called.
    link: Name,
    heap: Heap<'a>,
    /// The functions whose frames we can reach, outermost first, so that a function's depth is its index.
    nest: Vec<&'a Layout>,
    lifted: Vec<Function<Flat>>,
}

impl<'a> Closures<'a> {
    fn lift(
        &mut self,
        Function { name, parameters, result, escape, body, loc, .. }: Function<Boxed>,
    ) {
        let (layout, position) = (&self.layouts[&name], self.lifted.len());
        let out_of_reach = self.nest.split_off(layout.depth);
        self.nest.push(layout);
        let outer_count = self.heap.fresh.restart(0);
        let mut parameters = [&layout.keeps[..], &parameters].concat();

        // The link and any shared parameters arrive in registers, and are copied into the frame.
        let keep = |ty, field, value| Stmt::Store {
            ty,
            address: field_of(name, field, own_frame()),
            value: Expr::Var(value),
            loc,
        };
        let link = layout.link_field.map(|field| keep(Type::ADDRESS, field, self.link));
        let shared = parameters
            .iter()
            .filter_map(|it| Some(keep(it.ty, layout.shared.get(&it.name)?.field, it.name)));
        let mut body = self.block(body);
        body.statements.splice(..0, link.into_iter().chain(shared));

        if layout.takes_link {
            parameters.insert(0, Parameter { name: self.link, ty: Type::ADDRESS });
        }
        let function = Function::new(name, parameters, result, body, loc);
        let function = Function {
            escape: escape.carry(),
            frame: Note::new(layout.fields.clone()),
            ..function
        };
        self.lifted.splice(position..position, self.heap.with_entry(function));
        self.heap.fresh.restart(outer_count);
        self.nest.splice(layout.depth.., out_of_reach);
    }

    /// The frame of the enclosing function at that depth: our own, the link, or some hops beyond it.
    fn frame_at(&self, depth: usize) -> Expr<Flat> {
        let Some((_, between)) = self.nest[depth + 1..].split_last() else { return own_frame() };
        let hop =
            |frame, layout: &&Layout| Expr::frame(FramePlace::Up { owner: layout.function, frame });
        between.iter().rev().fold(Expr::Var(self.link), hop)
    }

    /// If the variable lives in a frame: its type, and its address.
    fn place(&self, variable: Name) -> Option<(Type, Expr<Flat>)> {
        let own = self.nest.last()?;
        if !own.shared.contains_key(&variable) && !own.uses.contains(&variable) {
            return None;
        }
        let candidates = self.nest.iter().enumerate().rev();
        let (depth, &Shared { field, ty }) =
            candidates.filter_map(|(depth, it)| Some((depth, it.shared.get(&variable)?))).next()?;
        Some((ty, field_of(self.nest[depth].function, field, self.frame_at(depth))))
    }

    /// The values of the variables that a function keeps.
    fn kept_by(&mut self, function: Name) -> Vec<Expr<Flat>> {
        self.layouts[&function].keeps.iter().map(|kept| self.expr(Expr::Var(kept.name))).collect()
    }
}

impl Lower<ClosureOf> for Closures<'_> {
    type Into = Expr<Flat>;

    fn lower(&mut self, ClosureOf { function, loc }: ClosureOf) -> Expr<Flat> {
        let kept = self.kept_by(function);
        self.heap.closure(function, kept, loc)
    }
}

/// The code of a closure that is called.
impl Lower<Expr<Boxed>> for Closures<'_> {
    type Into = Callee<Flat>;

    fn lower(&mut self, closure: Expr<Boxed>) -> Callee<Flat> {
        Callee::Indirect(Expr::load(Type::ADDRESS, self.expr(closure)))
    }
}

impl Lower<Box<Function<Boxed>>> for Closures<'_> {
    type Into = Stmt<Flat>;

    fn lower(&mut self, function: Box<Function<Boxed>>) -> Stmt<Flat> {
        self.lift(*function);
        Stmt::block([])
    }
}

impl Rewrite<Boxed, Flat> for Closures<'_> {
    fn stmt(&mut self, stmt: Stmt<Boxed>) -> Stmt<Flat> {
        let place = match stmt {
            Stmt::Var { name, .. }
            | Stmt::Set { name, .. }
            | Stmt::Array(_, Array { name, .. }) => self.place(name),
            _ => None,
        };
        match (stmt, place) {
            (Stmt::Var { value, loc, .. } | Stmt::Set { value, loc, .. }, Some((ty, address))) => {
                Stmt::Store { ty, address, value: self.expr(value), loc }
            }
            (Stmt::Array(_, array), Some((_, address))) => {
                Stmt::clear(address, array.size, array.loc)
            }
            (Stmt::Call(mut call), _) => match self.heap.pass_closure(&mut call) {
                Some(closure) => Stmt::block([self.stmt(closure), Stmt::Call(call).walk(self)]),
                None => Stmt::Call(call).walk(self),
            },
            (other, _) => other.walk(self),
        }
    }

    fn expr(&mut self, expr: Expr<Boxed>) -> Expr<Flat> {
        match expr {
            Expr::Var(name) => {
                self.place(name).map_or(Expr::Var(name), |(ty, address)| Expr::load(ty, address))
            }
            Expr::Address(_, AddressOf { name }) => {
                self.place(name).map_or(Expr::address(name), |(_, address)| address)
            }
            Expr::Call(mut call) => {
                let closure = self.heap.pass_closure(&mut call).map(|closure| self.stmt(closure));
                Expr::after(Vec::from_iter(closure), Expr::Call(call).walk(self))
            }
            other => other.walk(self),
        }
    }

    /// A callee's parent is always one of the functions that we are in, or we could not see the callee.
    fn call(&mut self, call: Call<Boxed>) -> Call<Flat> {
        let mut call = call.walk(self);
        if let Callee::Function(callee) = call.callee {
            let Layout { takes_link, depth, .. } = self.layouts[&callee];
            let outer =
                if takes_link { vec![self.frame_at(depth - 1)] } else { self.kept_by(callee) };
            call.arguments.splice(..0, outer);
        }
        call
    }
}

fn own_frame() -> Expr<Flat> {
    Expr::frame(FramePlace::Own)
}

fn field_of(owner: Name, field: Name, frame: Expr<Flat>) -> Expr<Flat> {
    Expr::frame(FramePlace::Field { owner, field, frame })
}
