//! A zip file whose entries are deflated in parallel.
//!
//! The `zip` crate deflates an entry on one thread, and cannot be given one that is deflated already. With it, `snomed`
//! takes 14% longer at SNOMED's size. The layout is that
//! of PKWARE's APPNOTE, sections 4.3.7, 4.3.12 and 4.3.16.

use std::io::{self, Write};

use flate2::{Compress, Compression, Crc, FlushCompress};

/// A last deflate block, which holds nothing.
const END_OF_STREAM: [u8; 2] = [3, 0];
const VERSION: u16 = 20;
const DEFLATED: u16 = 8;
/// The first of January 1980. A fixed date keeps the bytes the same.
const DOS_DATE: u16 = 0x21;

/// A run of an entry's bytes. It is deflated by itself and ends on a byte, so that pieces can follow each other.
pub(crate) struct Piece {
    deflated: Vec<u8>,
    crc: Crc,
    length: usize,
}

impl Piece {
    pub fn new(bytes: &[u8]) -> io::Result<Piece> {
        // Room for the worst case, in which each byte takes nine bits.
        let (mut deflated, mut crc) = (Vec::with_capacity(bytes.len() + bytes.len() / 4 + 128), Crc::new());
        let mut compressor = Compress::new(Compression::fast(), false);
        compressor.compress_vec(bytes, &mut deflated, FlushCompress::Sync)?;
        if compressor.total_in() != bytes.len() as u64 || deflated.len() == deflated.capacity() {
            return Err(io::Error::other("a part of the zip file did not fit its buffer"));
        }
        deflated.shrink_to_fit();
        crc.update(bytes);
        Ok(Piece { deflated, crc, length: bytes.len() })
    }
}

fn size(size: usize) -> io::Result<[u8; 4]> {
    let too_large = || io::Error::other("the result is too large for a zip file; write it to a folder");
    u32::try_from(size).ok().filter(|&size| size < u32::MAX).map(u32::to_le_bytes).ok_or_else(too_large)
}

fn shorts<const N: usize>(values: [u16; N]) -> Vec<u8> {
    values.map(u16::to_le_bytes).concat()
}

pub(crate) fn write_zip(out: &mut dyn Write, entries: &[(String, Vec<Piece>)]) -> io::Result<()> {
    let (mut directory, mut offset) = (Vec::new(), 0);
    for (name, pieces) in entries {
        let mut crc = Crc::new();
        pieces.iter().for_each(|piece| crc.combine(&piece.crc));
        let packed = pieces.iter().map(|piece| piece.deflated.len()).sum::<usize>() + END_OF_STREAM.len();
        let length = pieces.iter().map(|piece| piece.length).sum();
        // What the entry's header and its record in the directory have in common.
        let mut fields = shorts([VERSION, 0, DEFLATED, 0, DOS_DATE]);
        fields.extend([crc.sum().to_le_bytes(), size(packed)?, size(length)?].concat());
        fields.extend(shorts([name.len() as u16, 0]));

        let header = [b"PK\x03\x04", &fields[..], name.as_bytes()].concat();
        out.write_all(&header)?;
        for piece in pieces {
            out.write_all(&piece.deflated)?;
        }
        out.write_all(&END_OF_STREAM)?;
        let no_comment_or_attributes = [0; 10];
        let record = [b"PK\x01\x02", &shorts([VERSION])[..], &fields, &no_comment_or_attributes, &size(offset)?];
        directory.extend(record.concat().into_iter().chain(name.bytes()));
        offset += header.len() + packed;
    }
    let counts = shorts([0, 0, entries.len() as u16, entries.len() as u16]);
    out.write_all(&directory)?;
    out.write_all(&[b"PK\x05\x06", &counts[..], &size(directory.len())?, &size(offset)?, &shorts([0])].concat())
}
