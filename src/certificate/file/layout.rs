//! The layout of a file: a line for each field, and for each object in a list that is a field.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::ser::{Formatter, Serializer};

pub fn write(writer: &mut impl Write, file: &impl Serialize) -> io::Result<()> {
    file.serialize(&mut Serializer::with_formatter(&mut *writer, Lines::default()))?;
    writer.write_all(b"\n")
}

/// Everything inside an entry of a list stays on one line.
#[derive(Default)]
struct Lines {
    /// How many objects are open outside all lists.
    objects: usize,
    lists: usize,
    /// How many objects are open inside a list.
    entries: usize,
    /// The outermost list has had an entry on a line of its own.
    tall: bool,
}

fn new_line<W: ?Sized + Write>(writer: &mut W, indent: usize) -> io::Result<()> {
    writer.write_all(b"\n")?;
    (0..indent).try_for_each(|_| writer.write_all(b"  "))
}

impl Formatter for Lines {
    fn begin_object<W: ?Sized + Write>(&mut self, writer: &mut W) -> io::Result<()> {
        if self.lists == 1 && self.entries == 0 {
            self.tall = true;
            new_line(writer, self.objects + 1)?;
        }
        *if self.lists == 0 { &mut self.objects } else { &mut self.entries } += 1;
        writer.write_all(b"{")
    }

    fn end_object<W: ?Sized + Write>(&mut self, writer: &mut W) -> io::Result<()> {
        if self.lists == 0 {
            self.objects -= 1;
            new_line(writer, self.objects)?;
        } else {
            self.entries -= 1;
        }
        writer.write_all(b"}")
    }

    fn begin_object_key<W: ?Sized + Write>(
        &mut self,
        writer: &mut W,
        first: bool,
    ) -> io::Result<()> {
        writer.write_all(if first { b"" } else { b"," })?;
        if self.lists == 0 { new_line(writer, self.objects) } else { Ok(()) }
    }

    fn begin_object_value<W: ?Sized + Write>(&mut self, writer: &mut W) -> io::Result<()> {
        writer.write_all(if self.lists == 0 { b": " } else { b":" })
    }

    fn begin_array<W: ?Sized + Write>(&mut self, writer: &mut W) -> io::Result<()> {
        self.lists += 1;
        writer.write_all(b"[")
    }

    fn end_array<W: ?Sized + Write>(&mut self, writer: &mut W) -> io::Result<()> {
        self.lists -= 1;
        if self.lists == 0 && std::mem::take(&mut self.tall) {
            new_line(writer, self.objects)?;
        }
        writer.write_all(b"]")
    }
}
