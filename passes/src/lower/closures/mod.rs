//! Lifts nested functions to the top level, with frames and static links for the variables they share.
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

mod layout;

use dana_ir::core::*;
use dana_ir::scalar::Type;
use dana_ir::stage::{Lower, Note};
use dana_ir::{IndexMap, Name};

use self::layout::{Layout, Shared, layouts};
use super::fresh::Fresh;

pub fn closures(program: Program<Captured>) -> Program<Flat> {
    let layouts = layouts(&program);
    let link = Fresh::avoiding(&program).plain("link");
    let mut pass = Closures { layouts: &layouts, link, nest: Vec::new(), lifted: Vec::new() };
    program.functions.into_iter().for_each(|function| pass.lift(function));
    let mut functions = pass.lifted;
    functions.sort_by_cached_key(|function| layouts.get_index_of(&function.name));
    Program { entry: program.entry, globals: program.globals, functions }
}

struct Closures<'a> {
    layouts: &'a IndexMap<Name, Layout>,
    /// What the link parameter is called.
    link: Name,
    /// The functions that we are in, outermost first, so that a function's depth is its index.
    nest: Vec<&'a Layout>,
    lifted: Vec<Function<Flat>>,
}

impl<'a> Closures<'a> {
    fn lift(&mut self, Function { name, mut parameters, result, body, loc, .. }: Function<Captured>) {
        let layout = &self.layouts[&name];
        self.nest.push(layout);

        // The link and any shared parameters arrive in registers, and are copied into the frame.
        let keep = |ty, field, value| Stmt::Store {
            ty,
            address: field_of(name, field, own_frame()),
            value: Expr::Var(value),
            loc,
        };
        let mut statements =
            Vec::from_iter(layout.link_field.map(|field| keep(Type::ADDRESS, field, self.link)));
        let shared =
            parameters.iter().filter_map(|it| Some(keep(it.ty, layout.shared.get(&it.name)?.field, it.name)));
        statements.extend(shared);
        statements.extend(self.block(body).statements);

        if layout.takes_link {
            parameters.insert(0, Parameter { name: self.link, ty: Type::ADDRESS });
        }
        let function = Function::new(name, parameters, result, Block { statements }, loc);
        self.lifted.push(Function { frame: Note::new(layout.fields.clone()), ..function });
        self.nest.pop();
    }

    /// The frame of the enclosing function at that depth: our own, the link, or some hops beyond it.
    fn frame_at(&self, depth: usize) -> Expr<Flat> {
        let Some((_, between)) = self.nest[depth + 1..].split_last() else { return own_frame() };
        let hop = |frame, layout: &&Layout| Expr::frame(FramePlace::Up { owner: layout.function, frame });
        between.iter().rev().fold(Expr::Var(self.link), hop)
    }

    /// If the variable lives in a frame: its type, and its address.
    fn place(&self, variable: Name) -> Option<(Type, Expr<Flat>)> {
        let is_outer = self.nest.last()?.uses.contains(&variable);
        let candidates = self.nest.iter().enumerate().rev().take(if is_outer { usize::MAX } else { 1 });
        let (depth, &Shared { field, ty }) =
            candidates.filter_map(|(depth, it)| Some((depth, it.shared.get(&variable)?))).next()?;
        Some((ty, field_of(self.nest[depth].function, field, self.frame_at(depth))))
    }
}

impl Lower<Box<Function<Captured>>> for Closures<'_> {
    type Into = Stmt<Flat>;

    fn lower(&mut self, function: Box<Function<Captured>>) -> Stmt<Flat> {
        self.lift(*function);
        Stmt::block([])
    }
}

impl Rewrite<Captured, Flat> for Closures<'_> {
    fn stmt(&mut self, stmt: Stmt<Captured>) -> Stmt<Flat> {
        let place = match stmt {
            Stmt::Var { name, .. } | Stmt::Set { name, .. } | Stmt::Array(_, Array { name, .. }) => {
                self.place(name)
            }
            _ => None,
        };
        match (stmt, place) {
            (Stmt::Var { value, loc, .. } | Stmt::Set { value, loc, .. }, Some((ty, address))) => {
                Stmt::Store { ty, address, value: self.expr(value), loc }
            }
            (Stmt::Array(_, array), Some((_, address))) => Stmt::clear(address, array.size, array.loc),
            (other, _) => other.walk(self),
        }
    }

    fn expr(&mut self, expr: Expr<Captured>) -> Expr<Flat> {
        match expr {
            Expr::Var(name) => {
                self.place(name).map_or(Expr::Var(name), |(ty, address)| Expr::load(ty, address))
            }
            Expr::Address(_, AddressOf { name }) => {
                self.place(name).map_or(Expr::address(name), |(_, address)| address)
            }
            other => other.walk(self),
        }
    }

    /// A callee's parent is always one of the functions that we are in, or we could not see the callee.
    fn call(&mut self, call: Call<Captured>) -> Call<Flat> {
        let mut call = call.walk(self);
        if let Callee::Function(callee) = call.callee
            && let Layout { takes_link: true, depth, .. } = self.layouts[&callee]
        {
            call.arguments.insert(0, self.frame_at(depth - 1));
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
