//! Numbers in macrostates: seven bits a byte, so that small ones take one.

#[inline]
pub(super) fn write_number(out: &mut Vec<u8>, mut number: u32) {
    while number >= 0x80 {
        out.push(number as u8 | 0x80);
        number >>= 7;
    }
    out.push(number as u8);
}

/// Takes a number off the front of `bytes`.
#[inline]
pub(super) fn read_number(bytes: &mut &[u8]) -> u32 {
    let (mut number, mut shift) = (0, 0);
    loop {
        let byte = bytes[0];
        *bytes = &bytes[1..];
        number |= u32::from(byte & 0x7f) << shift;
        if byte < 0x80 {
            return number;
        }
        shift += 7;
    }
}

/// Four numbers in a row, in one go if all are small.
#[inline(always)]
pub(super) fn write_four(out: &mut Vec<u8>, numbers: [u32; 4]) {
    let [a, b, c, d] = numbers;
    if a | b | c | d < 0x80 {
        out.extend_from_slice(&[a as u8, b as u8, c as u8, d as u8]);
    } else {
        numbers.into_iter().for_each(|number| write_number(out, number));
    }
}

#[inline(always)]
pub(super) fn read_four(bytes: &mut &[u8]) -> [u32; 4] {
    if let [a, b, c, d, ref rest @ ..] = **bytes
        && a | b | c | d < 0x80
    {
        *bytes = rest;
        return [a.into(), b.into(), c.into(), d.into()];
    }
    [read_number(bytes), read_number(bytes), read_number(bytes), read_number(bytes)]
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Few automata have trees large enough for numbers of several bytes.
    #[test]
    fn numbers_of_any_lengths_read_back() {
        let sizes = [0, 1, 0x7f, 0x80, 0x81, 0x3fff, 0x4000, u32::MAX];
        for choice in 0..sizes.len().pow(4) {
            let numbers = [0, 1, 2, 3].map(|place| sizes[choice / sizes.len().pow(place) % sizes.len()]);
            let mut written = Vec::new();
            write_four(&mut written, numbers);
            write_number(&mut written, numbers[0]);
            let mut bytes = &written[..];
            assert_eq!((read_four(&mut bytes), read_number(&mut bytes)), (numbers, numbers[0]));
            assert!(bytes.is_empty());
        }
    }
}
