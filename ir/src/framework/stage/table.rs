//! Declares many stages at once, as a table.

/// Makes a type for each row, and implements for it the trait `Stage` that is in scope.
///
/// ```text
/// stages! {
///     derive(Clone, Debug);
///             [Negations]
///     Sugared: Has;
///     Plain:   Lacks;
/// }
/// ```
macro_rules! stages {
    (derive $derives:tt; $columns:tt $($(#[$doc:meta])* $stage:ident: $($cell:ty),*;)*) => {$(
        $(#[$doc])*
        #[derive $derives]
        pub enum $stage {}

        stages!(@row $stage $columns $($cell),*);
    )*};
    (@row $stage:ident [$($column:ident)*] $($cell:ty),*) => {
        impl Stage for $stage {
            $(type $column = $cell;)*
        }
    };
}

pub(crate) use stages;
