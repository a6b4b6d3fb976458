//! Unpacks input that turns out to be gzip.

use std::io::{self, Chain, Cursor, Read, Take};

use flate2::read::MultiGzDecoder;

/// The first bytes of an input, to be read again after a look at them.
type Head = Take<Cursor<[u8; 2]>>;
type Peeked<R> = Chain<Head, R>;

/// The first two bytes, and a reader that gives back as many of them as there were.
pub(super) fn first_bytes(input: &mut impl Read) -> io::Result<([u8; 2], Head)> {
    let mut bytes = [b' '; 2];
    let count = io::copy(&mut input.take(2), &mut &mut bytes[..])?;
    Ok((bytes, Cursor::new(bytes).take(count)))
}

pub(crate) enum Unpacked<R> {
    /// Nothing is read until it is asked for, since reading may block.
    Unopened(Option<R>),
    Plain(Peeked<R>),
    Gzip(Box<MultiGzDecoder<Peeked<R>>>),
}

impl<R: Read> Read for Unpacked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::Unopened(input) => {
                let Some(mut input) = input.take() else { return Ok(0) };
                let (magic, head) = first_bytes(&mut input)?;
                *self = match magic {
                    [0x1f, 0x8b] => Self::Gzip(Box::new(MultiGzDecoder::new(head.chain(input)))),
                    _ => Self::Plain(head.chain(input)),
                };
                self.read(buffer)
            }
            Self::Plain(input) => input.read(buffer),
            Self::Gzip(input) => input.read(buffer).map_err(|error| match error.kind() {
                io::ErrorKind::UnexpectedEof => damaged("the gzip data is cut short".into()),
                io::ErrorKind::InvalidInput | io::ErrorKind::InvalidData => {
                    damaged(format!("the gzip data is damaged: {error}"))
                }
                _ => error,
            }),
        }
    }
}

/// [`Source`](super::source::Source) reports this kind as bad input, with its place.
pub(super) fn damaged(message: String) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, message)
}
