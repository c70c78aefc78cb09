//! Streams of wide strings, as UTF-8: the three standard ones, and files.
//!
//! A file's stream is an object on the heap. Reading is buffered there. Writing is not, so that
//! nothing is lost if the program forgets to close the file, and a full disk is noticed by the
//! write that fills it.

use core::ffi::CStr;

use super::Library;
use super::unicode::decode;
use crate::fault::Fault;
use crate::machine::{FileMode, Machine};

/// The streams that are open from the start. Any other is an address.
pub mod standard {
    pub const INPUT: u64 = 1;
    pub const OUTPUT: u64 = 2;
    pub const ERRORS: u64 = 3;
}

// The fields of a file's stream. The bytes from `START` to `END` of its buffer have yet to be
// taken.
const FILE: u64 = 0;
const STATE: u64 = 8;
const START: u64 = 16;
const END: u64 = 24;
const BUFFER: u64 = 32;

/// Bytes in a file's buffer, and in the longest path.
const CHUNK: usize = 4096;

const CLOSED: u64 = 0;
const READING: u64 = 1;
const WRITING: u64 = 2;

impl<M: Machine> Library<M> {
    /// Opens a file to read (`r`), to write afresh (`w`) or to append to (`a`). Any failure gives
    /// null.
    pub fn stream_open(&mut self, path: u64, mode: u64) -> Result<u64, Fault> {
        if self.array_length(mode) != 1 {
            return Ok(0);
        }
        let mode = match self.character(mode, 0) {
            'r' => FileMode::Read,
            'w' => FileMode::Write,
            'a' => FileMode::Append,
            _ => return Ok(0),
        };
        let Some(file) = self.open_file(path, mode) else { return Ok(0) };
        let state = if mode == FileMode::Read { READING } else { WRITING };
        let room = if state == READING { CHUNK as u64 } else { 0 };
        let stream = self.allocate_bytes(BUFFER + room)?;
        self.machine.store_word(stream + FILE, file);
        self.machine.store_word(stream + STATE, state);
        Ok(stream)
    }

    pub fn stream_close(&mut self, stream: u64) -> Result<(), Fault> {
        if self.state(stream) == CLOSED {
            return Err(Fault::ClosedStream);
        }
        if let standard::INPUT..=standard::ERRORS = stream {
            self.is_closed[stream as usize - 1] = true;
        } else {
            let file = self.field(stream, FILE);
            self.machine.close_file(file);
            self.machine.store_word(stream.wrapping_add(STATE), CLOSED);
        }
        Ok(())
    }

    pub fn stream_write(&mut self, stream: u64, string: u64) -> Result<(), Fault> {
        self.require_state(stream, WRITING, Fault::NotWritable)?;
        self.write_wide(stream, string)
    }

    /// Writes a line to standard error, even if the program has closed its stream for that.
    pub fn wide_report(&mut self, string: u64) {
        let _always_ok = self.write_wide(standard::ERRORS, string);
        self.machine.write_error(b"\n");
    }

    /// The next line without its LF or CRLF, or null at the end. Bytes that are not UTF-8 give
    /// U+FFFD.
    pub fn stream_read_line(&mut self, stream: u64) -> Result<u64, Fault> {
        self.require_state(stream, READING, Fault::NotReadable)?;
        let mut line = 0;
        while let Some(byte) = self.take_from(stream, |_| true) {
            if line == 0 {
                line = self.wide_with_room(14)?;
            }
            if byte == b'\n'
                || (byte == b'\r' && self.take_from(stream, |next| next == b'\n').is_some())
            {
                break;
            }
            let character = decode(byte, |is_wanted| self.take_from(stream, is_wanted));
            line = self.wide_push(line, character.into())?;
        }
        Ok(line)
    }

    /// A path that is too long, or has a zero in it, names no file.
    fn open_file(&mut self, path: u64, mode: FileMode) -> Option<u64> {
        let mut bytes = [0; CHUNK];
        let mut encoded = 0;
        let length = self.encode(path, &mut encoded, &mut bytes[..CHUNK - 1]);
        let name = CStr::from_bytes_with_nul(&bytes[..=length]).ok()?;
        if encoded != self.array_length(path) {
            return None;
        }
        self.machine.open_file(name, mode)
    }

    fn write_wide(&mut self, stream: u64, string: u64) -> Result<(), Fault> {
        let length = self.array_length(string);
        if stream == standard::OUTPUT {
            for index in 0..length {
                let character = self.character(string, index);
                self.write_character(character);
            }
            return Ok(());
        }
        self.flush(); // The two may well end up on one terminal.
        let mut bytes = [0; CHUNK];
        let mut next = 0;
        while next < length {
            let count = self.encode(string, &mut next, &mut bytes);
            if stream == standard::ERRORS {
                self.machine.write_error(&bytes[..count]);
            } else {
                let file = self.field(stream, FILE);
                if !self.machine.write_file(file, &bytes[..count]) {
                    return Err(Fault::WriteFailed);
                }
            }
        }
        Ok(())
    }

    /// Encodes as much of the string as fits, from the index `next` on, and tells how many bytes
    /// that took.
    fn encode(&mut self, string: u64, next: &mut u64, bytes: &mut [u8]) -> usize {
        let length = self.array_length(string);
        let mut used = 0;
        while *next < length && used + char::MAX.len_utf8() <= bytes.len() {
            used += self.character(string, *next).encode_utf8(&mut bytes[used..]).len();
            *next += 1;
        }
        used
    }

    /// Takes the stream's next byte, if there is one and it is wanted.
    fn take_from(&mut self, stream: u64, is_wanted: impl Fn(u8) -> bool) -> Option<u8> {
        if stream == standard::INPUT {
            return self.take_if(is_wanted);
        }
        let mut start = self.field(stream, START);
        if start >= self.field(stream, END) {
            if !self.refill(stream) {
                return None;
            }
            start = 0;
        }
        let byte = self.machine.load_byte(stream.wrapping_add(BUFFER).wrapping_add(start));
        self.machine.store_word(stream.wrapping_add(START), start + u64::from(is_wanted(byte)));
        if is_wanted(byte) { Some(byte) } else { None }
    }

    /// Tells whether the file had any more.
    #[cold]
    fn refill(&mut self, stream: u64) -> bool {
        self.flush(); // The file may be a terminal or a pipe, which keeps us waiting.
        let file = self.field(stream, FILE);
        let mut bytes = [0; CHUNK];
        let count = self.machine.read_file(file, &mut bytes);
        if count == 0 {
            return false;
        }
        for (offset, &byte) in (BUFFER..).zip(&bytes[..count]) {
            self.machine.store_byte(stream.wrapping_add(offset), byte);
        }
        self.machine.store_word(stream.wrapping_add(END), count as u64);
        true
    }

    fn require_state(
        &mut self,
        stream: u64,
        wanted: u64,
        wrong_direction: Fault,
    ) -> Result<(), Fault> {
        match self.state(stream) {
            CLOSED => Err(Fault::ClosedStream),
            state if state == wanted => Ok(()),
            _ => Err(wrong_direction),
        }
    }

    fn state(&mut self, stream: u64) -> u64 {
        match stream {
            standard::INPUT..=standard::ERRORS if self.is_closed[stream as usize - 1] => CLOSED,
            standard::INPUT => READING,
            standard::OUTPUT | standard::ERRORS => WRITING,
            _ => self.field(stream, STATE),
        }
    }

    fn field(&mut self, stream: u64, offset: u64) -> u64 {
        self.machine.load_word(stream.wrapping_add(offset))
    }
}
