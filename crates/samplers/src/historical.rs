//! The historical samplers, bit for bit.
