//! Historical uniform generators as finite state machines, bit for bit.
