mod cells;
mod check;
mod equivalence;
mod masks;
mod passes;
mod random;
mod support;
mod unknowns;
