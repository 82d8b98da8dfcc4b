//! Reading the variables of a loaded library.
#![allow(unsafe_code)]

/// A checksum of the global variables of the library that holds the address `inside`, and of this
/// thread's thread-local ones.
///
/// # Safety
///
/// No thread may write those variables meanwhile.
#[cfg(target_os = "linux")]
pub(super) unsafe fn checksum(inside: usize) -> u32 {
    use std::ffi::{c_int, c_void};

    use libc::dl_phdr_info;

    struct GlobalsSearch {
        inside: usize,
        checksum: crc32fast::Hasher,
    }

    const LOOK_FURTHER: c_int = 0;
    const FOUND: c_int = 1;

    unsafe extern "C" fn visit(
        given: *mut dl_phdr_info,
        size: usize,
        search: *mut c_void,
    ) -> c_int {
        // An older loader's description is shorter, and ends before the thread-local data.
        // SAFETY: all zeros is a valid description, and the loader's has `size` bytes.
        let object = unsafe {
            let mut object: dl_phdr_info = std::mem::zeroed();
            let known = size.min(size_of::<dl_phdr_info>());
            (&raw mut object)
                .cast::<u8>()
                .copy_from(given.cast(), known);
            object
        };
        if object.dlpi_phdr.is_null() {
            return LOOK_FURTHER;
        }
        // SAFETY: the description lists this many headers, and `search` is what the loader was given.
        let (headers, search) = unsafe {
            let headers = std::slice::from_raw_parts(object.dlpi_phdr, object.dlpi_phnum.into());
            (headers, &mut *search.cast::<GlobalsSearch>())
        };
        let segments = headers.iter().filter_map(|header| {
            let start = match header.p_type {
                libc::PT_LOAD => (object.dlpi_addr + header.p_vaddr) as usize,
                libc::PT_TLS if !object.dlpi_tls_data.is_null() => object.dlpi_tls_data as usize,
                _ => return None,
            };
            let is_variable = header.p_type == libc::PT_TLS || header.p_flags & libc::PF_W != 0;
            Some((start..start + header.p_memsz as usize, is_variable))
        });
        if !segments
            .clone()
            .any(|(bytes, _)| bytes.contains(&search.inside))
        {
            return LOOK_FURTHER;
        }
        for (bytes, _) in segments.filter(|&(_, is_variable)| is_variable) {
            // SAFETY: the segment is mapped and initialised, and `checksum`'s caller keeps writers out.
            let bytes =
                unsafe { std::slice::from_raw_parts(bytes.start as *const u8, bytes.len()) };
            search.checksum.update(bytes);
        }
        FOUND
    }

    let checksum = crc32fast::Hasher::new();
    let mut search = GlobalsSearch { inside, checksum };
    // SAFETY: `visit` gets the type of pointer that it expects, and keeps nothing.
    unsafe { libc::dl_iterate_phdr(Some(visit), (&raw mut search).cast()) };
    search.checksum.finalize()
}

/// Elsewhere globals are not looked at, and hidden state shows only in the values.
///
/// # Safety
///
/// It asks nothing. It is `unsafe` so that every system has one signature.
#[cfg(not(target_os = "linux"))]
pub(super) unsafe fn checksum(_inside: usize) -> u32 {
    0
}
