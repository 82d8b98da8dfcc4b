//! Streaming readers for the files in which people keep random variates.
