//! Finds the shared variables, the functions that need a static link, and those that escape.
//!
//! It changes no code, and only notes at the head of each function what `closures` will need. Most
//! variables are not shared, and so can live in registers; many functions need no link at all.
//!
//! ```text
//! function main() {                   function main()
//!   var total: i32 = 0                    shares(total) {
//!   function add(n: i32) {              var total: i32 = 0
//!     set total = (+ i32 total n)       function add(n: i32)
//!   }                                       uses(total)
//!   function twice() {                      reaches main { … }
//!     (call add 2)                      function twice()
//!   }                                       reaches main { … }
//! }                                   }
//! ```
//!
//! `twice` names no outer variable, but it must hand `add` a link to `main`. So the need spreads:
//! from a function to its callers and to its parent, for as long as the frame is outside them too.
//!
//! A link is of no use once its frame is gone. A function that is made into a closure may run later than
//! that, so it `escapes`, and `keeps` the outer variables that it needs. Those of them that can change
//! are listed as the `boxes` of their owner.

mod escapes;
mod links;
mod survey;

use dana_ir::core::*;
use dana_ir::stage::Note;

use self::survey::Survey;

pub fn captures(program: Program<Jumping>) -> Program<Captured> {
    let mut survey = Survey::of(&program);
    escapes::find(&mut survey);
    links::find(&mut survey);
    program.walk(&mut Annotate(survey))
}

struct Annotate(Survey);

impl Rewrite<Jumping, Captured> for Annotate {
    fn function(&mut self, function: Function<Jumping>) -> Function<Captured> {
        let Survey { functions, variables } = &self.0;
        let facts = &functions[&function.name];
        let own = facts.variables.values();
        let shared =
            own.clone().chain(&facts.needs).filter(|variable| facts.shares.contains(variable));
        let captures = Note::new(Captures {
            shares: shared.map(|&it| variables[it].name).collect(),
            uses: facts.uses.iter().map(|&it| variables[it].name).collect(),
            reaches: facts.reaches.map(|owner| self.0.name(owner)),
        });
        let boxes =
            own.map(|&it| &variables[it]).filter(|it| it.needs_box()).map(|it| it.name).collect();
        let keeps = || facts.needs.iter().map(|&it| variables[it].as_kept()).collect();
        let escape =
            Note::where_possible(facts.escapes.map(|cause| Escape { cause, keeps: keeps() }));
        Function { escape, boxes: Note::new(boxes), captures, ..function.walk(self) }
    }
}
