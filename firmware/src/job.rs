//! A list of frames to draw, handed to the firmware as data, and what each frame cost.

use bytemuck::{Pod, Zeroable, bytes_of, cast_slice, try_cast_slice, try_from_bytes};
use core::num::NonZeroU16;
use rastrum_core::format::StoredNumber;
use rastrum_core::{MemoryError, MemoryPlan, Pack};

/// How much memory the renderer gets, apart from its stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub struct Allowance {
    /// The most bytes that it may use.
    pub bytes: u32,
    /// The height of a band; none leaves the choice to the renderer.
    pub band_rows: Option<NonZeroU16>,
    reserved: u16,
}

impl Allowance {
    /// At most `bytes`, in bands of `band_rows` if that is given.
    pub fn new(bytes: usize, band_rows: Option<NonZeroU16>) -> Self {
        Self {
            bytes: bytes.try_into().unwrap_or(u32::MAX),
            band_rows,
            reserved: 0,
        }
    }

    /// How the renderer splits this allowance for `pack`.
    pub fn plan(self, pack: &Pack) -> Result<MemoryPlan, MemoryError> {
        match self.band_rows {
            Some(rows) => MemoryPlan::within_rows(pack, self.bytes as usize, rows.get()),
            None => MemoryPlan::within(pack, self.bytes as usize),
        }
    }
}

/// The start of a job. The parameters, the times and the pack follow it, in that order.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Header {
    allowance: Allowance,
    param_count: u32,
    time_count: u32,
}

/// The frames to draw.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Job<'a> {
    /// The renderer's memory.
    pub allowance: Allowance,
    /// The value of each parameter, in the pack's order.
    pub params: &'a [StoredNumber],
    /// The time of each frame.
    pub times: &'a [StoredNumber],
    /// The pack, and perhaps other bytes after it.
    pub pack: &'a [u8],
}

impl<'a> Job<'a> {
    /// Hands the job's bytes to `write`, piece by piece.
    pub fn write(&self, mut write: impl FnMut(&[u8])) {
        write(bytes_of(&Header {
            allowance: self.allowance,
            param_count: self.params.len() as u32,
            time_count: self.times.len() as u32,
        }));
        write(cast_slice(self.params));
        write(cast_slice(self.times));
        write(self.pack);
    }

    /// Reads a job in place; none if `bytes` is too short, or not at a multiple of four.
    pub fn read(bytes: &'a [u8]) -> Option<Self> {
        let (header, rest) = bytes.split_at_checked(size_of::<Header>())?;
        let header: &Header = try_from_bytes(header).ok()?;
        let (params, rest) = split_numbers(rest, header.param_count)?;
        let (times, pack) = split_numbers(rest, header.time_count)?;
        Some(Self {
            allowance: header.allowance,
            params,
            times,
            pack,
        })
    }
}

fn split_numbers(bytes: &[u8], count: u32) -> Option<(&[StoredNumber], &[u8])> {
    let length = size_of::<StoredNumber>().checked_mul(count as usize)?;
    let (numbers, rest) = bytes.split_at_checked(length)?;
    Some((try_cast_slice(numbers).ok()?, rest))
}

/// What the firmware measured while it drew a frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub struct FrameCost {
    /// The instructions that drew and encoded the bands. Sending them is not counted.
    pub instructions: u64,
    /// The memory that the renderer was handed.
    pub memory_bytes: u32,
    /// The deepest that the stack has been since reset.
    pub stack_bytes: u32,
}

impl FrameCost {
    /// All the RAM that was in use.
    pub fn ram_bytes(&self) -> u32 {
        self.memory_bytes + self.stack_bytes
    }
}
