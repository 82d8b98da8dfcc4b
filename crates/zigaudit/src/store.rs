//! The versioned, checksummed envelope of stored files.
