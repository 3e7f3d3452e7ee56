mod cells;
mod check;
mod masks;
mod passes;
mod random;
mod support;
mod unknowns;
