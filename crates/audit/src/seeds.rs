//! Tests of the streams that related seeds give.
