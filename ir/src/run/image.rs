//! A program made ready to run: a flat list of operations, with every name turned into a number.
//!
//! Each register, variable, intermediate result and constant is a *cell* with one place for the whole
//! run, so an operand is just an index. When a function is entered while it is already running, the
//! machine first saves those of its cells that are *lasting*: that may hold a value across a call.
//! A cell that the code mentions only between one label or call and the next is not.

use std::collections::BTreeMap;
use std::ops::{Index, IndexMut};

use rustc_hash::FxHashMap;

use super::memory::Memory;
use super::outcome::Crash;
use crate::IndexMap;
use crate::common::name::Name;
use crate::common::scalar::{Global, Slot};
use crate::common::temp::Temps;
use crate::framework::syntax::{self, Syntax};
use crate::x86::Real;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cell(u32);

/// The first cells are the processor's registers. The bytecode machine uses only `rsp`.
impl Cell {
    pub const STACK_POINTER: Cell = Cell::real(Real::Rsp);
    pub const FLAGS: Cell = Cell(Real::COUNT as u32);
    pub const ZERO: Cell = Cell(Real::COUNT as u32 + 1);
    const FIXED: usize = Real::COUNT + 2;

    pub const fn real(real: Real) -> Cell {
        Cell(real as u32)
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub fn as_real(self) -> Option<Real> {
        <Real as syntax::Word>::ALL.get(self.0 as usize).copied()
    }
}

/// A value for every cell.
#[derive(Clone)]
pub struct Cells(Vec<u64>);

impl Cells {
    #[inline]
    pub fn registers(&mut self) -> &mut [u64; Real::COUNT] {
        self.0.first_chunk_mut().expect("the first cells are the registers")
    }
}

impl Index<Cell> for Cells {
    type Output = u64;

    #[inline(always)]
    fn index(&self, cell: Cell) -> &u64 {
        &self.0[cell.0 as usize]
    }
}

impl IndexMut<Cell> for Cells {
    #[inline(always)]
    fn index_mut(&mut self, cell: Cell) -> &mut u64 {
        &mut self.0[cell.0 as usize]
    }
}

#[derive(Clone, Copy)]
pub struct Label(u32);

#[derive(Clone, Copy)]
pub struct FunctionId(pub u32);

pub struct Function {
    pub start: Label,
    pub parameters: Vec<Cell>,
    /// Holds the top of its frame, below which the machine reserves `frame_size` bytes.
    pub frame: Cell,
    pub frame_size: u64,
    pub lasting: Vec<Cell>,
    /// Its cells that the functions inside it use too. The others are *private*.
    pub shared: Vec<Cell>,
}

/// Where an operation came from. Its text is made only if a report needs it.
#[derive(Clone, Copy, Default)]
pub struct Site<'a> {
    pub function: Option<Name>,
    pub block: Option<Name>,
    pub form: Option<&'a dyn Quote>,
    pub temps: Option<&'a Temps>,
    pub line: u32,
}

pub trait Quote {
    fn quote(&self, temps: &Temps) -> String;
}

impl<T: Syntax> Quote for T {
    fn quote(&self, temps: &Temps) -> String {
        syntax::excerpt(self, temps)
    }
}

impl Site<'_> {
    pub fn report(&self, message: String) -> Crash {
        let text = |name: Option<Name>| name.map(|name| name.to_string()).unwrap_or_default();
        let instruction = self
            .form
            .map(|form| form.quote(self.temps.unwrap_or(&Temps::default())))
            .unwrap_or_default();
        Crash {
            message,
            function: text(self.function),
            block: text(self.block),
            instruction,
            line: self.line,
        }
    }
}

/// An operation of one of the machines.
pub trait Operation {
    /// How many values each call adds to [`Thread::saved`](super::thread::Thread::saved), after any cells.
    const SAVED_BY_CALL: usize;

    fn each_cell(&self, each: impl FnMut(Cell));

    /// Whether another of the program's functions may run meanwhile.
    fn is_call(&self) -> bool;

    fn is_routine(&self) -> bool;

    /// The cell whose whole value it replaces, if any.
    fn overwritten(&self) -> Option<Cell>;

    /// The places that it may jump to.
    fn each_target(&self, each: impl FnMut(Label));

    /// Whether the next operation may follow it.
    fn may_go_on(&self) -> bool;
}

pub struct Image<'a, Op> {
    pub code: Vec<Op>,
    pub sites: Vec<Site<'a>>,
    pub functions: IndexMap<Name, Function>,
    pub entry: FunctionId,
    /// As every thread starts with them.
    pub cells: Cells,
    pub memory: Memory,
    labels: Vec<u32>,
    /// The source line of each function's heading, by the position of its first operation.
    headings: BTreeMap<usize, u32>,
    /// For each private cell, its function.
    owners: Vec<Option<FunctionId>>,

    // The rest is for loading.
    /// Where the next operation comes from.
    pub site: Site<'a>,
    current: FunctionId,
    named_labels: FxHashMap<(u32, Name), Label>,
    places: FxHashMap<(u32, Name), i32>,
    globals: FxHashMap<Name, u64>,
    constants: FxHashMap<u64, Cell>,
    /// For each cell that is not yet known to last: its function, and the stretch that mentions it.
    fleeting: Vec<Option<(FunctionId, Option<u32>)>>,
    stretch: u32,
}

/// Functions have addresses from here on, where there is no memory.
const FIRST_CODE_ADDRESS: u64 = 0x40_0000;

impl<'a, Op: Operation> Image<'a, Op> {
    pub fn new(entry: Name, globals: &[Global]) -> Self {
        let mut image = Image {
            code: Vec::new(),
            sites: Vec::new(),
            functions: IndexMap::default(),
            entry: FunctionId(0),
            cells: Cells(vec![0; Cell::FIXED]),
            memory: Memory::default(),
            labels: Vec::new(),
            headings: BTreeMap::new(),
            owners: vec![None; Cell::FIXED],
            site: Site::default(),
            current: FunctionId(0),
            named_labels: FxHashMap::default(),
            places: FxHashMap::default(),
            globals: FxHashMap::default(),
            constants: FxHashMap::default(),
            fleeting: vec![None; Cell::FIXED],
            stretch: 0,
        };
        image.entry = image.function(entry);
        for Global { name, size, bytes } in globals {
            let address = image.memory.add_global(*name, *size as usize, &bytes.0);
            image.globals.insert(*name, address);
        }
        image
    }

    /// The function of that name, whose code may come later.
    pub fn function(&mut self, name: Name) -> FunctionId {
        let id =
            FunctionId(self.functions.get_index_of(&name).unwrap_or(self.functions.len()) as u32);
        if id.0 as usize == self.functions.len() {
            let (start, frame) = (self.new_label(), self.add_cell(0, None));
            let function = Function {
                start,
                parameters: Vec::new(),
                frame,
                frame_size: 0,
                lasting: vec![frame],
                shared: Vec::new(),
            };
            self.functions.insert(name, function);
        }
        id
    }

    /// The operations, cells, labels and places that follow belong to this function.
    pub fn begin(&mut self, name: Name, temps: Option<&'a Temps>, line: u32) {
        self.current = self.function(name);
        self.site = Site { function: Some(name), block: None, form: None, temps, line };
        let start = self.current().start;
        self.place(start);
        self.headings.insert(self.code.len(), line);
    }

    pub fn current(&mut self) -> &mut Function {
        &mut self.functions[self.current.0 as usize]
    }

    pub fn add_parameter(&mut self, cell: Cell) {
        self.mention(cell);
        self.current().parameters.push(cell);
    }

    /// Makes room in the frame, and gives its offset from the frame's top.
    pub fn reserve(&mut self, size: u64) -> i32 {
        let function = self.current();
        function.frame_size += size.next_multiple_of(8);
        // Too large a frame exhausts the stack before any of it is used.
        -(function.frame_size.min(i32::MAX as u64) as i32)
    }

    /// The same for slots, which the code knows by name.
    pub fn reserve_slots<'s>(&mut self, slots: impl IntoIterator<Item = &'s Slot>) {
        for slot in slots {
            let offset = self.reserve(slot.size.into());
            self.places.insert((self.current.0, slot.name), offset);
        }
    }

    pub fn offset_of(&self, name: Name) -> i32 {
        self.places[&(self.current.0, name)]
    }

    pub fn new_cell(&mut self) -> Cell {
        self.add_cell(super::undefined::JUNK, Some(self.current))
    }

    pub fn constant(&mut self, value: u64) -> Cell {
        let cell =
            self.constants.get(&value).copied().unwrap_or_else(|| self.add_cell(value, None));
        *self.constants.entry(value).or_insert(cell)
    }

    /// The constant that is a global's address.
    pub fn global(&mut self, name: Name) -> Cell {
        self.constant(self.globals[&name])
    }

    /// The constant that is a function's address.
    pub fn code_address(&mut self, name: Name) -> Cell {
        let function = self.function(name);
        self.constant(FIRST_CODE_ADDRESS + 16 * u64::from(function.0))
    }

    pub fn function_at(&self, address: u64) -> Option<FunctionId> {
        let offset = address.checked_sub(FIRST_CODE_ADDRESS).filter(|offset| offset % 16 == 0)?;
        (offset / 16 < self.functions.len() as u64).then_some(FunctionId((offset / 16) as u32))
    }

    pub fn new_label(&mut self) -> Label {
        self.labels.push(0);
        Label(self.labels.len() as u32 - 1)
    }

    /// The current function's label of that name.
    pub fn label(&mut self, name: Name) -> Label {
        let label = self
            .named_labels
            .get(&(self.current.0, name))
            .copied()
            .unwrap_or_else(|| self.new_label());
        *self.named_labels.entry((self.current.0, name)).or_insert(label)
    }

    /// Puts the label on the next operation.
    pub fn place(&mut self, label: Label) {
        self.labels[label.0 as usize] = self.code.len() as u32;
        self.stretch += 1;
    }

    pub fn begin_block(&mut self, name: Name) {
        let label = self.label(name);
        self.place(label);
        self.site.block = Some(name);
    }

    #[inline(always)]
    pub fn position(&self, label: Label) -> usize {
        self.labels[label.0 as usize] as usize
    }

    /// Says where the operations that follow come from.
    pub fn origin(&mut self, form: &'a dyn Quote, line: u32) {
        (self.site.form, self.site.line) = (Some(form), line);
    }

    pub fn emit(&mut self, op: Op) {
        op.each_cell(|cell| self.mention(cell));
        self.stretch += u32::from(op.is_call());
        self.code.push(op);
        self.sites.push(self.site);
    }

    /// Each source line of these operations, and whether it ran. A heading runs when its function is entered.
    pub fn lines(&self, has_run: &[bool]) -> BTreeMap<u32, bool> {
        let mut lines = BTreeMap::new();
        for (at, &has_run) in has_run.iter().enumerate() {
            for &line in self.headings.get(&at).into_iter().chain([&self.sites[at].line]) {
                *lines.entry(line).or_default() |= has_run;
            }
        }
        lines.remove(&0);
        lines
    }

    fn add_cell(&mut self, value: u64, owner: Option<FunctionId>) -> Cell {
        self.cells.0.push(value);
        self.owners.push(owner);
        self.fleeting.push(owner.map(|owner| (owner, None)));
        Cell(self.fleeting.len() as u32 - 1)
    }

    pub fn is_private(&self, cell: Cell) -> bool {
        self.owners[cell.index()].is_some()
    }

    fn mention(&mut self, cell: Cell) {
        if let Some(owner) = self.owners[cell.index()].take_if(|owner| owner.0 != self.current.0) {
            self.functions[owner.0 as usize].shared.push(cell);
        }
        let fleeting = &mut self.fleeting[cell.0 as usize];
        if let Some((owner, stretch)) = fleeting
            && *stretch.get_or_insert(self.stretch) != self.stretch
        {
            self.functions[owner.0 as usize].lasting.push(cell);
            *fleeting = None;
        }
    }
}
