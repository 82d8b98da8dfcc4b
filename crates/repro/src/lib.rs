//! Regenerates the tables, figure and claims of Nadler's paper on the Ziggurat method.
