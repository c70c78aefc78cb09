//! The table that the steps share: how the functions nest, and whose each variable is.

use dana_ir::scalar::Type;
use dana_ir::{IndexSet, Name};
use la_arena::{Arena, ArenaMap, Idx};
use rustc_hash::FxHashMap;

pub type FunctionId = Idx<FunctionInfo>;
pub type VariableId = Idx<Variable>;

/// Something for each function.
pub type FunctionMap<T> = ArenaMap<FunctionId, T>;

#[derive(Default)]
pub struct Nest {
    /// In the order of the text, so a function comes before those inside it.
    pub functions: Arena<FunctionInfo>,
    pub by_name: FxHashMap<Name, FunctionId>,
    /// Two functions may each have a variable of one name, so a name alone would not do.
    pub variables: Arena<Variable>,
}

pub struct FunctionInfo {
    pub name: Name,
    /// The function that it is written in.
    pub parent: Option<FunctionId>,
    pub children: Vec<FunctionId>,
    /// How many functions are around it.
    pub depth: usize,
    /// Its own, in order of declaration. The parameters come first.
    pub variables: Vec<VariableId>,
    /// The outer variables that its own code names, in order of first mention. Escape analysis
    /// changes this, where there are closures.
    pub free: IndexSet<VariableId>,
}

#[derive(Clone, Copy)]
pub struct Variable {
    pub name: Name,
    pub owner: FunctionId,
    pub ty: Type,
    /// Whether it is ever set, or has its address taken.
    pub can_change: bool,
}

impl Nest {
    pub fn add_function(&mut self, name: Name, parent: Option<FunctionId>) -> FunctionId {
        let function = self.functions.alloc(FunctionInfo {
            name,
            parent,
            children: Vec::new(),
            depth: parent.map_or(0, |parent| self.depth(parent) + 1),
            variables: Vec::new(),
            free: IndexSet::default(),
        });
        if let Some(parent) = parent {
            self.functions[parent].children.push(function);
        }
        self.by_name.insert(name, function);
        function
    }

    pub fn add_variable(&mut self, variable: Variable) -> VariableId {
        let id = self.variables.alloc(variable);
        self.functions[variable.owner].variables.push(id);
        id
    }

    pub fn function_ids(&self) -> Vec<FunctionId> {
        self.functions.iter().map(|(function, _)| function).collect()
    }

    /// A table that starts with this value for every function.
    pub fn map<T: Clone>(&self, value: T) -> FunctionMap<T> {
        self.functions.iter().map(|(function, _)| (function, value.clone())).collect()
    }

    pub fn depth(&self, function: FunctionId) -> usize {
        self.functions[function].depth
    }

    pub fn owner(&self, variable: VariableId) -> FunctionId {
        self.variables[variable].owner
    }
}
